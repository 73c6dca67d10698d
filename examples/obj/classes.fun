#lang obj
-- Classes and inheritance (Hriţcu, section 2.3.5). A class holds pre-methods, which are procedures that
-- take the object, and a method `new`, which ties them into one.

type Ticket = [fare : Int, discount : Int, price : Int];
type TicketClass = [new : Ticket, fare : Ticket -> Int, discount : Ticket -> Int, price : Ticket -> Int];

def ticket : TicketClass = [
  new = sigma(class) [
    fare = sigma(self) class.fare self,
    discount = sigma(self) class.discount self,
    price = sigma(self) class.price self],
  fare = \self. 40,
  discount = \self. 0,
  price = \self. self.fare - self.discount];

ticket.new.price;                                                      -- => 40
(ticket.new.discount := 15).price;                                     -- => 25

-- A subclass reuses pre-methods. That is sound because its objects are subtypes, so a pre-method that
-- takes any ticket takes a group ticket.
type Group = [fare : Int, discount : Int, price : Int, heads : Int];
type GroupClass = [
  new : Group, fare : Group -> Int, discount : Group -> Int, price : Group -> Int, heads : Group -> Int];
assert Group <: Ticket;
assert Ticket -> Int <: Group -> Int;

def group : GroupClass = [
  new = sigma(class) [
    fare = sigma(self) class.fare self,
    discount = sigma(self) class.discount self,
    price = sigma(self) class.price self,
    heads = sigma(self) class.heads self],
  fare = ticket.fare,                                    -- inherited
  discount = \self. self.heads × 2,                      -- overridden
  price = \self. self.heads × ticket.price self,         -- overridden, with a call to the superclass
  heads = \self. 3];                                     -- added

-- The inherited `price` sees the new `discount`.
group.new.price;                                                       -- => 102
(group.new.heads := 10).price;                                         -- => 200

-- A bounded procedure keeps the type of the ticket that it picks.
def cheaper = /\T <: Ticket. \a : T. \b : T. if a.price < b.price then a else b;
(cheaper @Group group.new (group.new.heads := 2)).heads;               -- => 2

-- A class is an object too, so updating a pre-method makes another class.
(ticket.fare := \self. 55).new.price;                                  -- => 55
