<?xml version="1.0" encoding="UTF-8"?>
<module name="valve">
  <mapping_table>
    <ae entity="Valve">
      <aimelt>valve</aimelt>
      <!-- The operator points the wrong way. -->
      <refpath>
        valve =&gt; asset
      </refpath>
      <!-- The MIM does not use the entity that holds the amount. -->
      <aa attribute="bore">
        <aimelt>measured_characteristic.amount</aimelt>
        <refpath>
          valve &lt;- measured_characteristic.subject
          {measured_characteristic.name = 'bore'} measured_characteristic.amount
        </refpath>
      </aa>
      <!-- A misspelt attribute. -->
      <aa attribute="actuator" assertion_to="Equipment">
        <aimelt>PATH</aimelt>
        <refpath>
          valve &lt;= asset
          asset &lt;- asset_link.relating_asset
          {asset_link.name = 'actuator'}
          asset_link.related_aset -&gt; asset
        </refpath>
      </aa>
      <!-- A set is followed without an index. -->
      <aa attribute="isolates" assertion_to="Connection">
        <aimelt>PATH</aimelt>
        <refpath>
          valve.isolated_links -&gt; asset_link
        </refpath>
      </aa>
    </ae>
    <ae entity="Inspection_assignment" original_module="inspection">
      <!-- The select has no such member. -->
      <aa attribute="items" assertion_to="Valve">
        <aimelt>PATH</aimelt>
        <refpath_extend extended_select="inspected_item">
          examined_item *&gt; valve_examined_item
          valve_examined_item = asset_category
        </refpath_extend>
      </aa>
    </ae>
  </mapping_table>
</module>
