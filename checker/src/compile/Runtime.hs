module Main (main) where

import qualified Control.Exception as E
import qualified Control.Monad as M
import Data.Int (Int64)
import qualified Data.IORef as R
import qualified GHC.Conc as C
import Prelude (Bool (..), Either (..), IO, Int, Integer, Num, Show, String)
import Prelude ((!!), ($), (&&), (*), (+), (++), (-), (.), (<), (<$>), (==), (>), (>>), (>>=), (||))
import qualified Prelude as P
import qualified System.Exit as X
import qualified System.IO as I

-- PROGRAM

-- The runtime. Every term has this one type.
data V
  = N !Int64
  | B !Bool
  | F (V -> V)
  | -- A constructor's position and its fields, on their way to being printed.
    Found Int [V]

-- What a term has in place of a value.
newtype Outcome = Outcome String deriving (Show)

instance E.Exception Outcome

error, stuck, erased, mul :: V
error = E.throw (Outcome "error")
stuck = E.throw (Outcome "stuck")
-- Every type is this. It can be applied, since a type operator can.
erased = F (\_ -> erased)
mul = F (\a -> F (a *))

-- Only pseq promises which of two failures comes first.
infixl 9 #

(#) :: V -> V -> V
f # x
  | byValue = f `C.pseq` x `C.pseq` call
  | True = call
  where
    call = case f of
      F body -> body x
      _ -> stuck

fix :: V -> V
fix (F body) = let whole = body whole in whole
fix _ = stuck

integerOf :: V -> Integer
integerOf term = case term of
  N n -> P.toInteger n
  _ -> stuck `C.pseq` 0

arithmetic :: (Integer -> Integer -> V) -> V -> V -> V
arithmetic operate a b = let (m, n) = (integerOf a, integerOf b) in m `C.pseq` n `C.pseq` operate m n

instance Num V where
  fromInteger n
    | P.toInteger (P.fromInteger n :: Int64) == n = N (P.fromInteger n)
    | True = E.throw (Outcome "overflow")
  (+) = arithmetic (\m n -> P.fromInteger (m + n))
  (-) = arithmetic (\m n -> P.fromInteger (m - n))
  (*) = arithmetic (\m n -> P.fromInteger (m * n))
  abs = P.fromInteger . P.abs . integerOf
  signum = P.fromInteger . P.signum . integerOf

infix 4 .==, .<

(.==), (.<) :: V -> V -> V
(.==) = arithmetic (\m n -> B (m == n))
(.<) = arithmetic (\m n -> B (m < n))

ifThenElse :: V -> V -> V -> V
ifThenElse condition yes no = case condition of
  B holds -> holds `C.pseq` if holds then yes else no
  _ -> stuck

-- Data keeps its Scott encoding, which a program may cast into and out of. By value, a handler
-- takes a dummy argument after the fields, and so does a value of a type without parameters.
data DataType = DataType Int [(String, Int)]

dataType :: Int -> [(String, Int)] -> DataType
dataType = DataType

isSuspended :: DataType -> Bool
isSuspended (DataType parameters _) = byValue && parameters == 0

curried :: Int -> ([V] -> V) -> V
curried 0 body = body []
curried count body = F (\operand -> curried (count - 1) (body . (operand :)))

constructorOf :: DataType -> Int -> V
constructorOf it@(DataType parameters constructors) position =
  curried (parameters + P.snd (constructors !! position)) $ \operands ->
    let choose handlers = P.foldl (#) (handlers !! position) (P.drop parameters operands)
        encoded = F (\_ -> curried (P.length constructors) choose)
     in if isSuspended it then F (\_ -> encoded) else encoded

takeApart :: V -> DataType -> (Int -> [V] -> V) -> V
takeApart term it@(DataType _ constructors) handle = if byValue then chosen # 0 else chosen
  where
    handler position (_, count) = curried (count + P.fromEnum byValue) (handle position . P.take count)
    encoded = if isSuspended it then term # 0 else term
    chosen = P.foldl (#) (encoded # erased) (P.zipWith handler [0 ..] constructors)

caseOf :: V -> DataType -> [(String, [V] -> V)] -> V
caseOf term it@(DataType _ constructors) branches = takeApart term it $ \position fields ->
  case [body | (name, body) <- branches, name == P.fst (constructors !! position) || name == "_"] of
    body : _ -> body fields
    [] -> error

accessorOf :: DataType -> Int -> Int -> V
accessorOf it@(DataType parameters _) position field = curried (parameters + 1) $ \operands ->
  takeApart (P.last operands) it (\found fields -> if found == position then fields !! field else error)

-- Printing. A layout holds what it needs of a result's type.
data Layout = Scalar | Layout DataType String [[Layout]]

scalarLayout :: Layout
scalarLayout = Scalar

dataLayout :: DataType -> String -> [[Layout]] -> Layout
dataLayout = Layout

outcomeOf :: V -> IO (Either String V)
outcomeOf term =
  E.catches
    (Right <$> E.evaluate term)
    [ E.Handler (\(Outcome word) -> P.return (Left word)),
      E.Handler (\E.NonTermination -> P.return (Left "timeout"))
    ]

-- Prints a value, and counts the bytes.
describe :: R.IORef Integer -> Bool -> Layout -> Either String V -> IO ()
describe bytes isField layout result = case (result, layout) of
  (Left word, _) -> put ("<" ++ word ++ ">")
  (Right (N n), _) -> bracketed (n < 0) (put (P.show n))
  (Right (B holds), _) -> put (if holds then "true" else "false")
  (Right (Found position fields), Layout (DataType _ constructors) parameters layouts) ->
    bracketed (P.not (P.null parameters && P.null fields)) $ do
      put (P.fst (constructors !! position) ++ parameters)
      M.zipWithM_ field (layouts !! position) fields
  (Right value, Layout it _ _) -> outcomeOf (takeApart value it Found) >>= describe bytes isField layout
  (Right _, Scalar) -> put "<stuck>"
  where
    width c = 1 + P.toInteger (P.length (P.filter (c >) "\x7f\x7ff\xffff"))
    put text = R.modifyIORef' bytes (+ P.sum (P.map width text)) >> P.putStr text
    bracketed isCompound inner = if isField && isCompound then put "(" >> inner >> put ")" else inner
    field its term = do
      put " "
      used <- R.readIORef bytes
      if used > maxPrint then put "\8230" else outcomeOf term >>= describe bytes True its

printResult :: V -> Layout -> String -> IO ()
printResult term layout itsType = outcomeOf term >>= P.either stopWith printValue
  where
    printValue value = do
      bytes <- R.newIORef 0
      describe bytes False layout (Right value)
      P.putStrLn (" : " ++ itsType)

-- A result that holds a function or a type is printed as a term, so the compiler has worked it out.
printPrecomputed :: String -> IO ()
printPrecomputed = P.putStrLn

stopWith :: String -> IO ()
stopWith word = P.putStrLn word >> X.exitWith code
  where
    code = case word of
      "error" -> X.ExitSuccess
      "stuck" -> X.ExitFailure 1
      _ -> X.ExitFailure 3

main :: IO ()
main = do
  I.hSetEncoding I.stdout I.utf8
  I.hSetBuffering I.stdout I.LineBuffering
  P.sequence_ (results :: [IO ()])
