/* The record goes in as an X and comes out as an X. So the soundness proof relates its own type to
   the program's in two steps, with the variable X in the middle. `cert pushback` removes that middle. */

(lambda X. lambda x:X. x) [{a:Nat}] {a=1, b=true};                   -- => {a = 1, b = true}
