<events>
  <event at="Tue, 05 Mar 2024 10:00:00 +0100">
    <line>login user=ann from 192.0.2.7</line>
    <detail><![CDATA[{"attempts": 2, "trace": 9007199254740993}]]></detail>
  </event>
</events>
