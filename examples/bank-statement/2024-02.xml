<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02">
  <BkToCstmrStmt>
    <GrpHdr><MsgId>M-2024-02</MsgId><CreDtTm>2024-03-01T05:00:00Z</CreDtTm></GrpHdr>
    <Stmt>
      <Id>2024-02</Id><CreDtTm>2024-03-01T05:00:00Z</CreDtTm>
      <Acct><Id><IBAN>DE00100000000000004711</IBAN></Id><Ccy>EUR</Ccy><Ownr><Nm>Linden Studio</Nm></Ownr></Acct>
      <Bal><Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">6200.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2024-02-01</Dt></Dt></Bal>
      <Bal><Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">10061.28</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2024-02-29</Dt></Dt></Bal>
      <Ntry>
        <Amt Ccy="EUR">1850.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-01</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Hofmann Properties</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Rent February</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">7420.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-05</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Dbtr><Nm>Lindner &amp; Sons</Nm></Dbtr></RltdPties><RmtInf><Ustrd>Invoice 2024-011</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">389.90</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-07</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Nimbus Cloud</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Hosting</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">214.60</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-09</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Rail Europa</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Ticket to Hamburg</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">176.32</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-13</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>City Power</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Electricity</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">4165.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-16</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Dbtr><Nm>Café Aurora</Nm></Dbtr></RltdPties><RmtInf><Ustrd>Invoice 2024-012</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">640.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-20</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Brightside Print</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Flyers</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">2480.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-27</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Ann Berg</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Salary February</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">1960.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-27</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Bo Okafor</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Salary February</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">12.90</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-02-29</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RmtInf><Ustrd>Account fee</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
