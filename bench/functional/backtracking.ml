(* Colours n random graphs with four colours, by backtracking over a map of sets of candidates. *)
module IntMap = Map.Make (Int)
module IntSet = Set.Make (Int)

let vertex_count = 40
let edge_count = 165

let next_seed seed = seed * 48271 mod 2147483647

let link graph from target =
  let neighbours = Option.value (IntMap.find_opt from graph) ~default:IntSet.empty in
  IntMap.add from (IntSet.add target neighbours) graph

let rec add_edges graph count seed =
  let from = seed mod vertex_count and target = seed / vertex_count mod vertex_count in
  if count = 0 then graph
  else if from = target then add_edges graph count (next_seed seed)
  else add_edges (link (link graph from target) target from) (count - 1) (next_seed seed)

let most_constrained candidates =
  let tighter vertex colours (_, fewest as best) =
    let count = IntSet.cardinal colours in
    if count < fewest then (vertex, count) else best in
  fst (IntMap.fold tighter candidates (0, max_int))

let forbid colour vertex candidates = match IntMap.find_opt vertex candidates with
  | None -> candidates
  | Some colours -> IntMap.add vertex (IntSet.remove colour colours) candidates

let rec solve graph candidates colouring =
  if IntMap.is_empty candidates then Some colouring
  else
    let vertex = most_constrained candidates in
    let others = IntMap.remove vertex candidates in
    let attempt colour =
      solve graph
        (IntSet.fold (forbid colour) (IntMap.find vertex graph) others)
        (IntMap.add vertex colour colouring) in
    List.find_map attempt (IntSet.elements (IntMap.find vertex candidates))

let digest acc colouring =
  IntMap.fold (fun vertex colour sum -> (sum * 31 + vertex * colour) mod 1000000007) colouring acc

let () =
  let solved = ref 0 and total = ref 0 in
  for round = 0 to int_of_string Sys.argv.(1) - 1 do
    let graph = add_edges IntMap.empty edge_count (next_seed (round + 1)) in
    let candidates = IntMap.map (fun _ -> IntSet.of_list [1; 2; 3; 4]) graph in
    match solve graph candidates IntMap.empty with
    | None -> ()
    | Some colouring -> incr solved; total := digest !total colouring
  done;
  Printf.printf "%d %d\n" !solved !total
