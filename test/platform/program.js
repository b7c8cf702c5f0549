// Uses each part of the library that loads a package or reads bytes.
import { compile, render } from 'jtx-cli';

const bytes = (text) => Uint8Array.from(text, (char) => char.charCodeAt(0));

export const RESULT = '1500 1 k é €\u0081 東 2';

export const run = () =>
  render('{{text}} {{json}} {{key}} {{xml}} {{latin}} {{japanese}} {{dom}}', {
    text: compile('mtu {:int}').run('mtu 1500'),
    json: compile('$.a').run('{"a":1}'),
    key: compile('$[?(@.length === 1)]~').run('{"j":[],"k":[0]}'),
    xml: compile('/r').run(bytes('<r>\xc3\xa9</r>')),
    latin: compile('/r', { encoding: 'latin1' }).run(bytes('<r>\x80\x81</r>')),
    japanese: compile('/r', { encoding: 'shift_jis' }).run(bytes('<r>\x93\x8c</r>')),
    dom: compile('count(//a)', { engine: 'dom' }).run('<r><a/><a/></r>'),
  });
