jtx -t orders.json --strict export.xml |
  jtx join - <(jtx -t payments.json --strict payments.csv) --on id=order_id --left |
  jtx render -t report.html.mustache --var week=10
