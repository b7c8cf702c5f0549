<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:q="urn:example:quotes">
  <soap:Body>
    <q:GetQuote>
      <symbol xsi:type="xsd:string">R&amp;D</symbol>
      <count xsi:type="xsd:int">3</count>
    </q:GetQuote>
  </soap:Body>
</soap:Envelope>
