jtx -t template.json --concat --strict --exact 2024-02.xml 2024-03.xml | jtx render -t page.html.mustache --strict
