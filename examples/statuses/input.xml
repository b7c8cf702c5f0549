<statuses>
  <status id="1"><message>Hello</message><tag>new</tag></status>
  <status id="2"><message>Fish &amp; chips</message></status>
</statuses>
