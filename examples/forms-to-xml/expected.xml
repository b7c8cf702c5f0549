<forms>
  <form id="intake">
    <field section="Contact" name="email">ann@example.org</field>
    <field section="Contact" name="phone"></field>
    <field section="Order" name="item">Nuts &amp; &lt;bolts&gt;</field>
    <field section="Order" name="price">4.50</field>
  </form>
  <form id="survey">
    <field section="Rating" name="score">0</field>
  </form>
</forms>
