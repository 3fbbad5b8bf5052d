(* A leftist heap: sorts 8 batches of 1,000 items, then merges and drains their heaps, n times. *)
type heap = Empty | Node of int * int * heap * heap

let rank = function Empty -> 0 | Node (r, _, _, _) -> r

let make_node item a b =
  if rank a >= rank b then Node (rank b + 1, item, a, b) else Node (rank a + 1, item, b, a)

let rec merge a b = match a, b with
  | Empty, _ -> b
  | _, Empty -> a
  | Node (_, x, a_left, a_right), Node (_, y, b_left, b_right) ->
    if x <= y then make_node x a_left (merge a_right b) else make_node y b_left (merge a b_right)

let insert h item = merge (Node (1, item, Empty, Empty)) h

let pop = function
  | Empty -> None
  | Node (_, item, left, right) -> Some (item, merge left right)

let rec drain h sorted = match pop h with
  | None -> List.rev sorted
  | Some (least, rest) -> drain rest (least :: sorted)

let rec randoms n seed =
  if n = 0 then [] else seed mod 100000 :: randoms (n - 1) (seed * 48271 mod 2147483647)

let digest acc h = List.fold_left (fun sum x -> (sum * 31 + x) mod 1000000007) acc (drain h [])

let () =
  let total = ref 0 in
  for round = 0 to int_of_string Sys.argv.(1) - 1 do
    let heaps =
      List.init 8 (fun batch ->
        List.fold_left insert Empty (randoms 1000 (round * 8 + batch + 1))) in
    total := List.fold_left digest !total heaps;
    total := digest !total (List.fold_left merge Empty heaps)
  done;
  Printf.printf "%d\n" !total
