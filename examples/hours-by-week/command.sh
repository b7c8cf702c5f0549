jtx -t template.json --concat --strict timesheets/*.csv | jtx render -t table.txt
