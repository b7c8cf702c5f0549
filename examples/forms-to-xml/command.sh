jtx -t template.json input.json | jtx render -t forms.xml.mustache
