(** ** Every solution of some constraints, by enumeration *)

Definition as_variable t :=
  match t with
  | Meta x => Some x
  | Op (Join _) [Meta x] => if same (plain x) t then Some x else None
  | _ => None
  end.
Definition solved_for l r :=
  match as_variable l with
  | Some x => if any (same_variable x) (variables_of r) then None else Some (x, r)
  | None => None
  end.
(** Of two variables, the wider one goes. *)
Definition solved e :=
  match e with
  | Equal l r =>
      match solved_for l r, solved_for r l with
      | Some (x, t), Some other => Some (if fits t (range x) then (x, t) else other)
      | None, found | found, None => found
      end
  | _ => None
  end.

Lemma solved_sound v e x t : typed v -> satisfied (meaning v) e -> solved e = Some (x, t) -> v x == meaning v t.
Proof.
  intros V H. assert (For : forall l r, meaning v l == meaning v r -> solved_for l r = Some (x, t) -> v x == meaning v t).
  { clear - V. intros l r H E. unfold solved_for in E. passed E L. passed E Occurs. injection E as -> ->. rewrite <- H.
    unfold as_variable in L. repeat (let F := fresh in passed L F); injection L as ->; [easy|].
    rewrite <- (plain_sound v x V). now apply same_sound. }
  destruct e as [l r| |]; try easy. generalize (For l r H), (For r l (symmetry H)). simpl.
  destruct (solved_for l r) as [[y u]|], (solved_for r l); auto. destruct (fits _ _); auto.
Qed.

(** An equation between two contexts waits until it is known whether the layers above them differ. *)
Definition is_ready e :=
  match e with Equal l r => if two_contexts l r then false else true | Differ l r => same l r | Member _ _ => true end.
Definition next_of (l : list (constraint schema)) :=
  match extract is_ready l with None => extract (fun e => match e with Equal _ _ => true | _ => false end) l | found => found end.

(** A certificate may tell apart the shapes of such a variable although no constraint does. *)
Definition has_few_shapes x :=
  match range x with Maybe _ => true | Class n => any (fun h => fst h =? n) hole_table | _ => false end.

(** Whether [test] accepts what [tracked] is in each solution. *)
Section Solving.
Context (test : schema -> bool).

Definition in_each (solve : list (constraint schema) -> bool) tracked rest :=
  every (fun a => any is_nothing (fst a) ||| solve (committed (tracked :: flat_map sides rest) a ++ rest)).

Fixpoint solve fuel tracked constraints :=
  match fuel with
  | 0 => false
  | S fuel =>
      match next_of constraints with
      | Some (e, rest) =>
          match solved e with
          | Some (x, t) =>
              let assign := instantiate (Bind x t Keep) in
              solve fuel (assign tracked) (Member t (range x) :: map (map_constraint assign) rest)
          | None => in_each (solve fuel tracked) tracked rest (alternatives e)
          end
      | None =>
          test tracked |||
          match find has_few_shapes (variables_of tracked) with
          | Some x => in_each (solve fuel tracked) tracked constraints (split_variable x)
          | None => false
          end
      end
  end.

Definition accepted a := exists w t, typed w /\ test t = true /\ a == meaning w t.
Definition solves tracked (solve : list (constraint schema) -> bool) := forall v l, typed v ->
  (forall e, In e l -> satisfied (meaning v) e) -> solve l = true -> accepted (meaning v tracked).

Lemma in_each_sound solve tracked rest l v : solves tracked solve -> typed v ->
  (forall e, In e rest -> satisfied (meaning v) e) -> possible v l -> in_each solve tracked rest l = true -> accepted (meaning v tracked).
Proof.
  intros Solves V Rest (a & I & A)%Exists_exists H. apply (fun H => every_true _ _ H a I), either in H as [(c & C & N)%any_true|H].
  { destruct c; try easy. destruct A as (new & Classes & _). clear - C Classes. exfalso.
    induction Classes; [easy|]. destruct C as [->|]; [now apply (has_nothing x)|auto]. }
  destruct (committed_sound v (tracked :: flat_map sides rest) a V A) as (w & W & Same & New).
  rewrite <- Same by now left. refine (Solves w _ W _ H). intros e [|E]%in_app_or; [auto|].
  replace e with (map_constraint (fun t => t) e) by now destruct e. generalize (Rest e E). apply satisfied_map.
  intros t T. rewrite Same; [easy|]. right. apply in_flat_map. eauto.
Qed.

Lemma solve_sound fuel : forall tracked, solves tracked (solve fuel tracked).
Proof.
  induction fuel as [|fuel IH]; intros tracked v l V All H; [easy|]. cbn [solve] in H.
  destruct (next_of l) as [[e rest]|] eqn:N.
  - assert (P : Permutation (e :: rest) l).
    { unfold next_of in N. destruct (extract is_ready l) eqn:E; [rewrite N in E|]; eapply Permutation_sym, extract_sound; eassumption. }
    pose proof (All e (Permutation_in _ P (or_introl eq_refl))) as First.
    pose proof (fun e I => All e (Permutation_in _ P (or_intror I))) as Rest.
    destruct (solved e) as [[x t]|] eqn:E; [|exact (in_each_sound _ _ _ _ _ (IH _) V Rest (alternatives_sound _ _ V First) H)].
    apply (solved_sound v _ _ _ V First) in E.
    assert (Assign : forall u, meaning v u == meaning v (instantiate (Bind x t Keep) u)).
    { intros u. apply (sub_sound _ _ _ _ V). intros y _. simpl. now destruct (same_variable_spec x y) as [<-|]. }
    apply (IH _ v) in H as (w & u & W & T & U); [exists w, u; now rewrite Assign|exact V|].
    intros ? [<-|(d & <- & D%Rest)%in_map_iff]; [exact (has_equivalent _ _ _ E (V x))|]. revert D. now apply satisfied_map.
  - apply either in H as [H|H]; [now exists v, tracked|]. passed H X.
    exact (in_each_sound _ _ _ _ _ (IH _) V All (split_variable_sound _ _ V) H).
Qed.

Definition search_depth := N.to_nat 2000.

(** Whether [test] accepts what [tracked] is in each of the alternatives. *)
Definition all_ways tracked := in_each (solve search_depth tracked) tracked [].

Lemma all_ways_sound tracked l v : typed v -> possible v l -> all_ways tracked l = true -> accepted (meaning v tracked).
Proof. intros V. now apply (in_each_sound _ _ _ _ _ (solve_sound _ _) V). Qed.
End Solving.
Opaque all_ways.
