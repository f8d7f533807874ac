NAME farm 7 Variables 6 Constraints
 XL rye       land    
 XL a_long_name_for_a_column  water   
 XL MPS_Rgland  blend   
 XL MPS_Rga_long_name_for_a_row  a_long_name_for_a_row
 UL oats    
ENDATA
