(* n live records, and n/16 requests that each build and drop a small tree. One request in ten
   replaces a record. The longest request goes to stderr. Link with unix.cmxa. *)
type account = { id : int; balance : int; is_open : bool; place : int * int }
type tree = Leaf | Node of tree * int * tree

let account id = { id; balance = id * 7 mod 1000; is_open = true; place = (id, id + 1) }
let rec grow depth x =
  if depth > 0 then Node (grow (depth - 1) (x + 1), x, grow (depth - 1) (x + 2)) else Leaf
let rec total = function Leaf -> 0 | Node (l, x, r) -> total l + x + total r

let () =
  let n = int_of_string Sys.argv.(1) in
  let accounts = Array.init n account in
  let sum = ref 0 and r = ref 1 and longest = ref 0.0 in
  let began = Unix.gettimeofday () in
  let last = ref began in
  for request = 0 to n / 16 - 1 do
    r := !r * 48271 mod 2147483647;
    let { balance; place = (x, _); _ } = accounts.(!r mod n) in
    sum := !sum + x + total (grow 7 balance);
    if request mod 10 = 0 then accounts.(!r mod n) <- account request;
    let now = Unix.gettimeofday () in
    if now -. !last > !longest then longest := now -. !last;
    last := now
  done;
  Printf.eprintf "longest pause %.0f us, steady phase %.0f ms\n"
    (!longest *. 1e6) ((!last -. began) *. 1e3);
  Printf.printf "%d\n" !sum
