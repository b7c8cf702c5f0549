<?xml version="1.0" encoding="UTF-8"?>
<export from="2024-03-04">
  <order id="1001">
    <customer>Northwind &lt;North&gt;</customer>
    <line sku="W-4" qty="1" price="0.10"/>
    <line sku="W-5" qty="1" price="0.20"/>
  </order>
  <order id="1002">
    <customer>Müller &amp; Söhne</customer>
    <line sku="N-8" qty="200" price="5.15"/>
    <line sku="B-8" qty="50" price="3.49"/>
  </order>
  <order id="1003">
    <customer>Northwind &lt;North&gt;</customer>
    <line sku="W-4" qty="12" price="0.10"/>
  </order>
</export>
