-- Any functional specification. This one has two predicative universes: a function type lives in the
-- higher of the universes of its parts.
#sorts Set0 Set1 Set2
#axiom Set0 Set1
#axiom Set1 Set2
#rule Set0 Set0 Set0
#rule Set0 Set1 Set1
#rule Set1 Set0 Set1
#rule Set1 Set1 Set1

def Identity = (a : Set0) -> a -> a;
def identity : Identity = \a x. x;

-- So `identity Identity` would be refused.
assert Identity : Set1;
