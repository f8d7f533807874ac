\ File written by HiGHS .lp file handler
min
 obj: +1.5 c0 +2 c1 -1 c2 + [ +2 c0 * c0 +1 c0 * c1 +1 c1 * c1  ]/2  +10
st
 r0: +1 c0 +2 c1 <= +14
 r1lo: +1 c0 +1 c1 >= +4
 r1up: +1 c0 +1 c1 <= +6.5
 r2: +1 c1 -1 c2 = +1
bounds
 c0 <= 3
 -inf <= c2 <= 5
bin
gen
semi
end
