<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02">
  <BkToCstmrStmt>
    <GrpHdr><MsgId>M-2024-03</MsgId><CreDtTm>2024-04-01T05:00:00Z</CreDtTm></GrpHdr>
    <Stmt>
      <Id>2024-03</Id><CreDtTm>2024-04-01T05:00:00Z</CreDtTm>
      <Acct><Id><IBAN>DE00100000000000004711</IBAN></Id><Ccy>EUR</Ccy><Ownr><Nm>Linden Studio</Nm></Ownr></Acct>
      <Bal><Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">10061.28</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2024-03-01</Dt></Dt></Bal>
      <Bal><Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">14347.86</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2024-03-31</Dt></Dt></Bal>
      <Ntry>
        <Amt Ccy="EUR">1850.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-01</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Hofmann Properties</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Rent March</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">8925.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-04</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Dbtr><Nm>Lindner &amp; Sons</Nm></Dbtr></RltdPties><RmtInf><Ustrd>Invoice 2024-014</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">462.15</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-07</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Nimbus Cloud</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Hosting</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">438.20</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-11</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Rail Europa</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Tickets to Vienna</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">612.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-12</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Hotel Adler</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Booking 5521</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">158.07</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-13</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>City Power</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Electricity</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">89.40</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-15</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Dbtr><Nm>Rail Europa</Nm></Dbtr></RltdPties><RmtInf><Ustrd>Refund of ticket</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">3570.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-19</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Dbtr><Nm>Café Aurora</Nm></Dbtr></RltdPties><RmtInf><Ustrd>Invoice 2024-015</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">74.50</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-21</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Corner Florist</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Card payment</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">2480.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-26</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Ann Berg</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Salary March</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">2210.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-26</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RltdPties><Cdtr><Nm>Bo Okafor</Nm></Cdtr></RltdPties><RmtInf><Ustrd>Salary March</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">12.90</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2024-03-28</Dt></BookgDt><BkTxCd/>
        <NtryDtls><TxDtls><RmtInf><Ustrd>Account fee</Ustrd></RmtInf></TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
