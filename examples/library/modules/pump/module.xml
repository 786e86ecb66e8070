<?xml version="1.0" encoding="UTF-8"?>
<module name="pump">
  <mapping_table>
    <ae entity="Pump">
      <aimelt>pump</aimelt>
      <rules>pump_requires_rated_flow</rules>
      <refpath>
        pump &lt;= asset
      </refpath>
      <aa attribute="rated_flow">
        <aimelt>measured_characteristic.amount</aimelt>
        <refpath>
          pump &lt;= asset
          described_object = asset
          described_object &lt;- characteristic.subject
          {characteristic.name = 'rated flow'}
          characteristic =&gt; measured_characteristic
          measured_characteristic.amount
        </refpath>
      </aa>
      <aa attribute="standby" assertion_to="Pump">
        <aimelt>PATH</aimelt>
        <refpath>
          pump &lt;= asset
          asset &lt;- asset_link.relating_asset
          {asset_link.name = 'standby'}
          asset_link.related_asset -&gt; asset
          asset =&gt; pump
        </refpath>
      </aa>
    </ae>
    <ae entity="Inspection_assignment" original_module="inspection">
      <aa attribute="items" assertion_to="Pump">
        <aimelt>PATH</aimelt>
        <refpath_extend extended_select="inspected_item">
          examined_item *&gt; pump_examined_item
          pump_examined_item = pump
        </refpath_extend>
      </aa>
    </ae>
  </mapping_table>
</module>
