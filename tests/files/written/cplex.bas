* ENCODING=ISO-8859-1
NAME          m.mps  Iterations 1  Rows 6  Cols 5
 XL rye                       water                
 XL a_long_name_for_a_column  blend                
 UL oats
ENDATA
