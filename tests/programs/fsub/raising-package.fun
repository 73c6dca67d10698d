#lang fsubsup
assume X >: Int <: Top;
{Y, y} = (raise : {Some Y, Y});                                      -- => raise
y;
