(* Textbook list recursion: map, filter, merge sort and quicksort of 2,000 items, n times. *)
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest
let rec filter keep = function
  | [] -> []
  | x :: rest -> if keep x then x :: filter keep rest else filter keep rest
let rec foldl f acc = function [] -> acc | x :: rest -> foldl f (f acc x) rest

let rec halves = function
  | x :: y :: rest -> let a, b = halves rest in (x :: a, y :: b)
  | xs -> (xs, [])

let rec merge (xs : int list) ys = match xs, ys with
  | [], _ -> ys
  | _, [] -> xs
  | x :: xr, y :: yr -> if x <= y then x :: merge xr ys else y :: merge xs yr

let rec merge_sort = function
  | [] | [_] as xs -> xs
  | xs -> let a, b = halves xs in merge (merge_sort a) (merge_sort b)

let rec quicksort : int list -> int list = function
  | [] -> []
  | p :: rest ->
    quicksort (filter (fun x -> x < p) rest) @ (p :: quicksort (filter (fun x -> x >= p) rest))

let rec randoms n seed = if n = 0 then [] else seed :: randoms (n - 1) (seed * 48271 mod 2147483647)
let digest acc xs = foldl (fun h x -> (h * 31 + x) mod 1000000007) acc xs

let () =
  let total = ref 0 in
  for round = 0 to int_of_string Sys.argv.(1) - 1 do
    let all = map (fun x -> x mod 100000) (randoms 3000 (round + 1)) in
    let xs = filter (fun x -> x mod 3 <> 0) all in
    total := digest (digest !total (merge_sort xs)) (quicksort xs)
  done;
  Printf.printf "%d\n" !total
