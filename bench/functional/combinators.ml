(* Parser combinators that evaluate n lines of arithmetic. *)
let return value = fun _ position -> Some (value, position)

let bind parser next = fun input position ->
  match parser input position with
  | None -> None
  | Some (value, after) -> next value input after

let either first second = fun input position ->
  match first input position with
  | None -> second input position
  | success -> success

let satisfy accepts = fun input position ->
  if position < String.length input && accepts input.[position]
  then Some (input.[position], position + 1)
  else None

let map f parser = bind parser (fun value -> return (f value))
let keep_left left right = bind left (fun value -> map (fun _ -> value) right)
let keep_right left right = bind left (fun _ -> right)

let rec many parser = either (many1 parser) (return [])
and many1 parser = bind parser (fun first -> map (fun rest -> first :: rest) (many parser))

let chain_left operand operator =
  let rec continue left =
    either (bind operator (fun f -> bind operand (fun right -> continue (f left right))))
      (return left) in
  bind operand continue

let modulus = 1000000007
let reduce n = let r = n mod modulus in if r < 0 then r + modulus else r
let spaces = many (satisfy (fun c -> c = ' '))
let token wanted = keep_left (satisfy (fun c -> c = wanted)) spaces
let operator sign f = map (fun _ -> fun a b -> reduce (f a b)) (token sign)

let digit = map (fun c -> Char.code c - Char.code '0') (satisfy (fun c -> c >= '0' && c <= '9'))
let number = keep_left (map (List.fold_left (fun n d -> n * 10 + d) 0) (many1 digit)) spaces

let rec expression input position =
  chain_left product (either (operator '+' ( + )) (operator '-' ( - ))) input position
and product input position = chain_left factor (operator '*' ( * )) input position
and factor input position =
  either number (keep_right (token '(') (keep_left expression (token ')'))) input position

let next_seed seed = seed * 48271 mod 2147483647

let rec generate depth seed =
  if depth = 0 || seed mod 7 = 0 then (string_of_int (seed mod 10000), next_seed seed)
  else
    let left, middle = generate (depth - 1) (next_seed seed) in
    let right, after = generate (depth - 1) middle in
    let source = left ^ [|" + "; " - "; "*"|].(seed mod 3) ^ right in
    ((if seed mod 2 = 0 then "(" ^ source ^ ")" else source), after)

let lines = Array.init 100 (fun i -> fst (generate 6 (next_seed (i + 1))))

let () =
  let total = ref 0 in
  for i = 0 to int_of_string Sys.argv.(1) - 1 do
    let value, last = Option.get (expression lines.(i mod 100) 0) in
    total := (!total * 31 + value + last) mod modulus
  done;
  Printf.printf "%d\n" !total
