-- Adds up the numbers from n down to 1.
defrec total : Int -> Int = \n. if n < 1 then 0 else n + total (n - 1);
def main = total 100;
