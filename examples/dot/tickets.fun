#lang dot
-- Path-dependent types. Each office has its own kind of ticket, although all are integers inside.
type Office = { o =>
  type Ticket
  def issue(seat: Int): o.Ticket
  def seat(ticket: o.Ticket): Int
};

def office(secret: Int): Office = new {
  type Ticket = Int
  def issue(seat: Int) = seat + secret
  def seat(ticket: Int) = ticket - secret
};

val opera = office(1000);
val cinema = office(7);

-- `cinema.seat(ticket)` and `opera.seat(1012)` would be type errors.
val ticket = opera.issue(12);
opera.seat(ticket);                                                  -- => 12

-- A method's result type may depend on its argument.
def neighbour(o: Office)(t: o.Ticket): o.Ticket = o.issue(o.seat(t) + 1);
cinema.seat(neighbour(cinema)(cinema.issue(3)));                     -- => 4

-- The run shows the ticket to be an integer, and its certificate why that integer is an `opera.Ticket`.
ticket;                                                              -- => 1012

-- When the office goes out of scope, all that is left of its ticket's type is the upper bound, Top.
let fair = office(1) in fair.issue(1);                               -- => 2
