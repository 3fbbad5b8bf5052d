(* Binds a name in one shared map of 60 strings, and then another in the result, n times. *)
module Names = Map.Make (String)

let names = Array.init 120 (fun i -> "name" ^ string_of_int (i * 7))
let globals = Names.of_seq (List.to_seq (List.init 60 (fun i -> (names.(2 * i), i))))

let () =
  let total = ref 0 in
  for i = 0 to int_of_string Sys.argv.(1) - 1 do
    let outer = Names.add names.(i mod 120) i globals in
    let inner = Names.add names.(i * 7 mod 120) i outer in
    total := !total + Names.find "name0" outer + Names.find "name14" inner
  done;
  Printf.printf "%d\n" !total
