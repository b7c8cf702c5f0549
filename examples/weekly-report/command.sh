jtx -t report.json --strict --exact export.xml | jtx render -t report.html.mustache --strict
