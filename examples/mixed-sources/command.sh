jtx -t template.json --pretty input.xml
