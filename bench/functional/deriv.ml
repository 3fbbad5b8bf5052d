(* The nth derivative of x^x, with simplifying constructors. *)
type expr =
  | Num of int | Var of string | Sum of expr * expr | Product of expr * expr
  | Power of expr * expr | Log of expr

let rec add a b = match a, b with
  | Num 0, _ -> b
  | Num n, Num m -> Num (n + m)
  | Num n, Sum (Num m, d) -> add (Num (n + m)) d
  | Num _, _ -> Sum (a, b)
  | _, Num _ -> add b a
  | _, Sum (Num _ as c, d) -> add c (add a d)
  | Sum (c, d), _ -> add c (add d b)
  | _ -> Sum (a, b)

let rec mul a b = match a, b with
  | Num 0, _ -> a
  | Num 1, _ -> b
  | Num n, Num m -> Num (n * m)
  | Num n, Product (Num m, d) -> mul (Num (n * m)) d
  | Num _, _ -> Product (a, b)
  | _, Num _ -> mul b a
  | _, Product (Num _ as c, d) -> mul c (mul a d)
  | Product (c, d), _ -> mul c (mul d b)
  | _ -> Product (a, b)

let pow a b = match a, b with
  | _, Num 0 -> Num 1
  | _, Num 1 -> a
  | Num 0, _ -> a
  | _ -> Power (a, b)

let ln = function Num 1 -> Num 0 | a -> Log a

let rec d x = function
  | Num _ -> Num 0
  | Var y -> Num (if String.equal x y then 1 else 0)
  | Sum (f, g) -> add (d x f) (d x g)
  | Product (f, g) -> add (mul f (d x g)) (mul g (d x f))
  | Power (f, g) ->
    mul (pow f g) (add (mul (mul g (d x f)) (pow f (Num (-1)))) (mul (ln f) (d x g)))
  | Log f -> mul (d x f) (pow f (Num (-1)))

let rec size = function
  | Num _ | Var _ -> 1
  | Sum (f, g) | Product (f, g) | Power (f, g) -> size f + size g
  | Log f -> size f

let rec nest n e = if n = 0 then e else nest (n - 1) (d "x" e)

let () = Printf.printf "%d\n" (size (nest (int_of_string Sys.argv.(1)) (pow (Var "x") (Var "x"))))
