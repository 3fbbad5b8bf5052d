(* Turns lambda terms into closures and runs them in a persistent map of about 60 names, n times. *)
module Env = Map.Make (String)

type term =
  | Num of int | Var of string | Lambda of string * term | Apply of term * term
  | If_zero of term * term * term | Let_in of string * term * term | Fix of string * string * term
type value = Int of int | Fun of (value -> value)

let to_int = function Int n -> n | Fun _ -> failwith "not an int"
let to_fun = function Fun f -> f | Int _ -> failwith "not a function"

let rec compile = function
  | Num n -> let value = Int n in fun _ -> value
  | Var name -> fun env -> Env.find name env
  | Lambda (parameter, body) ->
    let run_body = compile body in
    fun env -> Fun (fun x -> run_body (Env.add parameter x env))
  | Apply (func, argument) ->
    let run_function = compile func and run_argument = compile argument in
    fun env -> let f = to_fun (run_function env) in f (run_argument env)
  | If_zero (test, yes, no) ->
    let run_test = compile test and run_then = compile yes and run_else = compile no in
    fun env -> if to_int (run_test env) = 0 then run_then env else run_else env
  | Let_in (name, value, body) ->
    let run_value = compile value and run_body = compile body in
    fun env -> run_body (Env.add name (run_value env) env)
  | Fix (name, parameter, body) ->
    let run_body = compile body in
    fun env ->
      let rec self = Fun (fun x -> run_body (Env.add parameter x (Env.add name self env))) in
      self

let primitive f = Fun (fun a -> Fun (fun b -> Int (f (to_int a) (to_int b))))

let constant_names =
  ["zero"; "one"; "two"; "three"; "four"; "five"; "six"; "seven"; "eight"; "nine"; "ten";
   "eleven"; "twelve"]

let globals =
  List.fold_left (fun env (name, value) -> Env.add name value env) Env.empty
    (["add", primitive ( + ); "subtract", primitive ( - ); "multiply", primitive ( * );
      "modulo", primitive ( mod ); "less", primitive (fun a b -> if a < b then 1 else 0)]
     @ List.mapi (fun i name -> name, Int i) constant_names
     @ List.init 36 (fun i -> "setting-" ^ string_of_int i, Int i))

let call name arguments = List.fold_left (fun f x -> Apply (f, x)) (Var name) arguments

let definitions =
  ["fibonacci",
   Fix ("fibonacci", "n",
        If_zero (call "less" [Var "n"; Var "two"],
                 call "add" [call "fibonacci" [call "subtract" [Var "n"; Var "one"]];
                             call "fibonacci" [call "subtract" [Var "n"; Var "two"]]],
                 Var "n"));
   "gcd",
   Fix ("gcd", "a",
        Lambda ("b", If_zero (Var "b", Var "a",
                              call "gcd" [Var "b"; call "modulo" [Var "a"; Var "b"]])));
   "twice", Lambda ("f", Lambda ("x", call "f" [call "f" [Var "x"]]));
   "step",
   Lambda ("x", Let_in ("scaled", call "multiply" [Var "x"; Var "setting-31"],
                        call "modulo" [call "add" [Var "scaled"; Var "seven"]; Num 10007]))]

let main =
  call "add" [call "fibonacci" [call "modulo" [Var "input"; Var "twelve"]];
              call "gcd" [call "twice" [Var "twice"; Var "twice"; Var "step"; Var "input"];
                          Num 5040]]

let run =
  compile (List.fold_right (fun (name, value) body -> Let_in (name, value, body)) definitions main)

let () =
  let total = ref 0 in
  for input = 0 to int_of_string Sys.argv.(1) - 1 do
    total := (!total * 31 + to_int (run (Env.add "input" (Int input) globals))) mod 1000000007
  done;
  Printf.printf "%d\n" !total
