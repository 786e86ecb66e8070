---
ae:
- entity: <<express:Pipework_arm.Pipe_run,Pipe_run>>
  aimelt: <<express:plant_schema.asset_route,asset_route>>
  aa:
  - attribute: name
    aimelt: asset_route.name
  - attribute: source
    assertion_to: <<express:Pump_arm.Pump,Pump>>
    aimelt: PATH
    refpath:
      content: |-
        asset_route.stops[1] -> asset
        asset => pump
  - attribute: served
    assertion_to: Equipment
    aimelt: PATH
    refpath:
      content: |-
        asset_route.stops[i] -> asset
        !{asset => pump}
- entity: Inspection_assignment
  original_module: inspection
  aa:
  - attribute: items
    assertion_to: Connection
    aimelt: PATH
    refpath_extend:
      extended_select: inspected_item
      content: |-
        examined_item *> pipework_examined_item
        pipework_examined_item = asset_link
        {asset_link.name = 'connection'}
  - attribute: items
    assertion_to: Pipe_run
    aimelt: PATH
    refpath_extend:
      extended_select: inspected_item
      content: |-
        examined_item *> pipework_examined_item
        pipework_examined_item = /MAPPING_OF(Pipe_run)/
sc: []
