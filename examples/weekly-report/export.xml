<?xml version="1.0" encoding="UTF-8"?>
<export week="2024-W10">
  <order id="1001" placed="2024-03-04">
    <customer>Müller &amp; Söhne</customer>
    <line sku="N-8" qty="200"/>
    <line sku="B-8" qty="50"/>
  </order>
  <order id="1002" placed="2024-03-06">
    <customer>Northwind &lt;North&gt;</customer>
    <line sku="W-4" qty="12"/>
  </order>
</export>
