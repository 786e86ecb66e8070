<?xml version="1.0" encoding="UTF-8"?>
<module name="inspection">
  <mapping_table>
    <ae entity="Inspection">
      <aimelt>examination</aimelt>
      <aa attribute="title">
        <aimelt>examination.name</aimelt>
      </aa>
      <aa attribute="passed">
        <aimelt>examination.outcome</aimelt>
        <refpath>
          examination
          (examination.outcome = .passed.) -- TRUE
          (examination.outcome = .failed.) -- FALSE
        </refpath>
      </aa>
    </ae>
    <ae entity="Inspection_assignment">
      <aimelt>applied_examination_assignment</aimelt>
      <refpath>
        applied_examination_assignment &lt;= examination_assignment
      </refpath>
      <aa attribute="assigned_inspection" assertion_to="Inspection">
        <aimelt>PATH</aimelt>
        <refpath>
          applied_examination_assignment &lt;= examination_assignment
          examination_assignment.assigned_examination -&gt; examination
        </refpath>
      </aa>
      <aa attribute="items" assertion_to="inspected_item">
        <aimelt>PATH</aimelt>
        <refpath>
          applied_examination_assignment.items[i] -&gt; examined_item
        </refpath>
      </aa>
    </ae>
  </mapping_table>
</module>
