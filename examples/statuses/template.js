// A Jath template, as it stands in a script, with one filter added.
var template = ['//status', { id: '@id => int', message: 'message', tags: ['tag'] }];
