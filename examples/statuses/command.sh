jtx -t template.js --lines input.xml
