import json
import sys

import openpyxl

rows = openpyxl.load_workbook(sys.argv[1], read_only=True, data_only=True).active.iter_rows(values_only=True)
titles = next(rows)
for day, *rest in rows:
    sys.stdout.write(json.dumps(dict(zip(titles, (day.date().isoformat(), *rest)))) + '\n')
