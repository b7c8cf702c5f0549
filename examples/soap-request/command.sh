jtx serialize --rules rules.json --pretty input.json
