import json
import sys

import textfsm

machine = textfsm.TextFSM(open(sys.argv[1]))
names = [name.lower() for name in machine.header]
print(json.dumps([dict(zip(names, row)) for row in machine.ParseText(open(sys.argv[2]).read())]))
