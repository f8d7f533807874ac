\ Model farm
\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  1.5 ship[San_Diego,1] + 2 ship[a-b,1] - ship[e1,1] + 10 Constant + [
   2 ship[San_Diego,1] ^2 + ship[San_Diego,1] * ship[a-b,1]
   + ship[a-b,1] ^2 ] / 2 
Subject To
 cap[0]: ship[San_Diego,1] + 2 ship[a-b,1] <= 14
 cap[1]: ship[San_Diego,1] + ship[a-b,1] + Rgcap[1] = 6.5
 cap[2]: ship[a-b,1] - ship[e1,1] = 1
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 ship[San_Diego,1] <= 3
 -infinity <= ship[e1,1] <= 5
 Rgcap[1] <= 2.5
 Constant = 1
End
