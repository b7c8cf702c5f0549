jtx -t ifconfig.json --pretty input.txt
