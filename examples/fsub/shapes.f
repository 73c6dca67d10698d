/* Bounded quantification, in the syntax of the checkers that accompany Pierce's
   "Types and Programming Languages". A file that ends in .f is in F<:. */

Box = {width:Nat, height:Nat};
area = lambda b:Box. b.width × b.height;

/* With subtyping alone, the result is only known to be a Box. */
largerBox = lambda a:Box. lambda b:Box. if area a < area b then b else a;

/* With a bounded type variable, it keeps every field that the arguments have. */
larger = lambda X<:Box. lambda a:X. lambda b:X. if area a < area b then b else a;

door = {width=1, height=2, name="door"};
wall = {width=4, height=3, name="wall"};

largerBox door wall;                                       -- => {height = 3, name = "wall", width = 4}
(larger [{width:Nat, height:Nat, name:String}] door wall).name;      -- => "wall"

/* A bounded existential: clients can read a square as a Box, but cannot make one that is not square. */
squares = {*Box, {make=lambda side:Nat. {width=side, height=side},
                  grow=lambda s:Box. {width=succ s.width, height=succ s.height}}}
          as {Some Square<:Box, {make:Nat->Square, grow:Square->Square}};

let {Square,lib} = squares in area (lib.grow (lib.make 4));          -- => 25
