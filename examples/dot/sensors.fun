#lang dot
-- Intersections, unions and lower bounds. Each sensor says which readings it needs.
type Sensor = { s =>
  type Input
  def alarm(input: s.Input): Bool
};
type Heat = { val degrees: Int };
type Smoke = { val particles: Int };

val thermometer = new { type Input = Heat; def alarm(input: Heat) = 60 < input.degrees };
val detector = new { type Input = Smoke; def alarm(input: Smoke) = 100 < input.particles };

-- Any sensor whose input is a supertype of R can be given an R.
def either[R](a: Sensor { type Input >: R }, b: Sensor { type Input >: R })(room: R) =
  if a.alarm(room) then true else b.alarm(room);

val kitchen: Heat & Smoke = new { val degrees = 25; val particles = 180 };
either[Heat & Smoke](thermometer, detector)(kitchen);                -- => true

-- One of two sensors has a union type, and needs the readings of both.
val cheapest = if kitchen.degrees < 30 then thermometer else detector;
cheapest.alarm(kitchen);                                             -- => false

-- A refinement adds members, and names the others through a self variable.
type Testable = Sensor { t => val sample: t.Input };
def selfTest(sensor: Testable) = sensor.alarm(sensor.sample);
selfTest(new { type Input = Int; def alarm(level: Int) = 3 < level; val sample = 5 });   -- => true
