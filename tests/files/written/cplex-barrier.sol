<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="odd.mps"
   objectiveValue="-12.74999999996432"
   solutionTypeValue="2"
   solutionTypeString="nonbasic"
   solutionStatusValue="1"
   solutionStatusString="optimal"
   solutionMethodString="barrier"
   primalFeasible="1"
   dualFeasible="1"
   barrierIterations="5"
   writeLevel="3"/>
 <quality
   barEpComp="1e-08"
   maxPrimalInfeas="1.3772094575870142e-11"
   maxPrimalResidual="3.1456453108122209"
   maxX="2.6456453108182436"
   maxSlack="1e+30"
   maxCompSlack="4.9428862963863187e-11"
   objGap="4.340705572758452e-11"
   maxDualInfeas="0"
   maxDualResidual="4.6099126794520162e-11"
   maxPi="1.4999999999884956"
   maxRedCost="2.9999999999960267"/>
 <linearConstraints>
  <constraint name="land" index="0" slack="2.7499999999608211" dual="2.3091162027519519e-12"/>
  <constraint name="water" index="1" slack="-1.3772094575870142e-11" dual="-1.4999999999884956"/>
  <constraint name="labour" index="2" slack="3.1456453108363007" dual="-1.0250219909931312e-11"/>
  <constraint name="blend" index="3" slack="0" dual="1.0000000000075313"/>
  <constraint name="a_long_name_for_a_row" index="5" slack="-5.1869359324606057" dual="-7.531318236093978e-12"/>
 </linearConstraints>
 <variables>
  <variable name="a&amp;b" index="0" value="2.6456453108182436" reducedCost="1.8683102667521165e-11"/>
  <variable name="&lt;c&gt;" index="1" value="0.49999999999397737" reducedCost="-2.4999999999698992"/>
  <variable name="d&quot;e" index="2" value="0.9587093783665297" reducedCost="2.5762971336493153e-11"/>
  <variable name="cafÃ©" index="3" value="-1.6456453108044842" reducedCost="0"/>
  <variable name="x[1,&apos;a&apos;]" index="4" value="1.3759327064246981e-11" reducedCost="2.9999999999960267"/>
 </variables>
</CPLEXSolution>
