#lang dot
val box: { z => type T; val content: z.T } = new { type T = Int; val content = 1 + 2 };
box.content;
