<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="farm.mps"
   objectiveValue="-12.75"
   solutionTypeValue="1"
   solutionTypeString="basic"
   solutionStatusValue="1"
   solutionStatusString="optimal"
   solutionMethodString="dual"
   primalFeasible="1"
   dualFeasible="1"
   simplexIterations="1"
   writeLevel="1"/>
 <quality
   epRHS="9.9999999999999995e-07"
   epOpt="9.9999999999999995e-07"
   maxPrimalInfeas="0"
   maxDualInfeas="0"
   maxPrimalResidual="3.625"
   maxDualResidual="0"
   maxX="3.125"
   maxPi="1.5"
   maxSlack="1e+30"
   maxRedCost="3"
   kappa="5.375"/>
 <linearConstraints>
  <constraint name="land" index="0" status="BS" slack="2.75" dual="-0"/>
  <constraint name="water" index="1" status="LL" slack="0" dual="-1.5"/>
  <constraint name="labour" index="2" status="BS" slack="3.625" dual="0"/>
  <constraint name="blend" index="3" status="LL" slack="0" dual="1"/>
  <constraint name="spare" index="4" status="BS" slack="-1e+30" dual="-0"/>
  <constraint name="a_long_name_for_a_row" index="5" status="BS" slack="-6.625" dual="-0"/>
 </linearConstraints>
 <variables>
  <variable name="rye" index="0" status="BS" value="3.125" reducedCost="0"/>
  <variable name="oats" index="1" status="UL" value="0.5" reducedCost="-2.5"/>
  <variable name="barley" index="2" status="LL" value="0" reducedCost="0"/>
  <variable name="a_long_name_for_a_column" index="3" status="BS" value="-2.125" reducedCost="0"/>
  <variable name="hay" index="4" status="LL" value="0" reducedCost="3"/>
 </variables>
</CPLEXSolution>
