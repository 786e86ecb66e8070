<?xml version="1.0" encoding="UTF-8"?>
<module name="equipment">
  <mapping_table>
    <ae entity="Equipment">
      <aimelt>asset</aimelt>
      <aa attribute="tag">
        <aimelt>asset.id</aimelt>
      </aa>
      <aa attribute="name">
        <aimelt>asset.name</aimelt>
      </aa>
    </ae>
    <ae entity="Connection">
      <aimelt>asset_link</aimelt>
      <refpath>
        asset_link
        {asset_link.name = 'connection'}
      </refpath>
      <aa attribute="upstream" assertion_to="Equipment">
        <aimelt>PATH</aimelt>
        <refpath>
          asset_link.relating_asset -&gt; asset
        </refpath>
      </aa>
      <aa attribute="downstream" assertion_to="Equipment">
        <aimelt>PATH</aimelt>
        <refpath>
          asset_link.related_asset -&gt; asset
        </refpath>
      </aa>
    </ae>
  </mapping_table>
</module>
