#lang fsubsup
-- A variable with both bounds states that the one is below the other. So bounds can set up any
-- subtyping relation between abstract types.
assume Swimmer;
assume Flyer;
assume Duck;
assume Swims >: Duck <: Swimmer;
assume Flies >: Duck <: Flyer;

-- Upper bounds alone could not give Duck two unrelated supertypes.
assert Duck <: Swimmer;
assert (Flyer -> Duck) <: (Duck -> Swimmer);

-- Nothing checks that bounds make sense. This is accepted, and is safe because no type can be passed to it.
def confuse = /\X >: Int <: Bool. \n : Int. if n then 1 else 0;
