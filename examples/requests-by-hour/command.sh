jtx -t template.json --concat --exact access.log* | jtx render -t table.txt
