(** ** Schemas, their meaning, and their classes *)

(** The [arity] says how many bound names the value may depend on. *)
Record variable := Unknown { sort : class; arity : nat; serial : positive }.

Inductive operator :=
| App (s : symbol)
| Leaf (stock n : nat)
| Join (k : bool)                (* collections, one after the other *)
| Each (k : bool) (p : positive) (* a collection, with a connective on each member *)
| Copies (k : bool)              (* a tree, once for each member of a bag *)
| Dual
| Fill                           (* a context, and what is in its hole *)
| Sub (stock d : nat).           (* a tree, then terms for its first names; the others start at [d] *)
Inductive schema := Meta (x : variable) | Op (o : operator) (parts : list schema).

Lemma schema_induction (P : schema -> Prop) :
  (forall x, P (Meta x)) -> (forall o l, (forall t, In t l -> P t) -> P (Op o l)) -> forall t, P t.
Proof.
  intros Outer Inner. fix IH 1. intros [x|o l]; [apply Outer|apply Inner, Forall_forall].
  induction l; constructor; [apply IH|assumption].
Qed.

Definition prefixed p a := Node (Connective p) [a].
Definition operate o l :=
  let first := nth 0 l empty in
  let second := nth 1 l empty in
  match o with
  | App s => Node s l
  | Leaf s n => Name s n
  | Join k => join k l
  | Each k p => Node (Collection k) (map (prefixed p) (members_of k first))
  | Copies k => Node (Collection k) (map (fun _ => first) (members_of true second))
  | Dual => mirror first
  | Fill => fill_in first second
  | Sub s d => substitute (explicit s d (tl l)) first
  end.

Lemma map_constant {X Y} (y : Y) (l : list X) : map (fun _ => y) l = repeat y (length l).
Proof. induction l; simpl; congruence. Qed.

Lemma operate_equivalent o l r : Forall2 equivalent l r -> operate o l == operate o r.
Proof.
  intros H. pose proof (Forall2_nth _ _ _ empty empty H eq_refl) as At. destruct o; cbn [operate].
  - now apply node_equivalent.
  - easy.
  - now apply join_equivalent.
  - apply node_iff, (alike_map _ _ _ _ _ (members_alike _ _ _ (At 0))). intros. apply node_equivalent. auto.
  - rewrite !map_constant, (alike_length _ _ _ (members_alike true _ _ (At 1))). apply node_equivalent.
    induction (length _); simpl; auto.
  - apply mirror_equivalent, At.
  - apply fill_in_equivalent; apply At.
  - apply substitute_equivalent; [apply explicit_equivalent; destruct H; now try constructor|apply At].
Qed.

Definition valuation := variable -> tree.
Fixpoint meaning (v : valuation) t := match t with Meta x => v x | Op o l => operate o (map (meaning v) l) end.

Lemma meaning_op v o l : meaning v (Op o l) = operate o (map (meaning v) l).
Proof. reflexivity. Qed.

Definition range x := if inhabited (sort x) then sort x else Anything.
Definition typed (v : valuation) := forall x, has (v x) (range x).
Definition blank : valuation := fun x => sample (range x).

Lemma blank_typed : typed blank.
Proof. intros x. unfold blank, range. destruct (inhabited (sort x)) eqn:E; now apply has_sample. Qed.

Lemma has_range a x : has a (sort x) -> has a (range x).
Proof. unfold range. destruct (inhabited _); auto using has_anything. Qed.

Definition same_variable x y :=
  Pos.eqb (serial x) (serial y) &&& same_class (sort x) (sort y) &&& Nat.eqb (arity x) (arity y).

Lemma same_variable_spec x y : reflect (x = y) (same_variable x y).
Proof.
  apply iff_reflect. unfold same_variable. split.
  - intros <-. now rewrite Pos.eqb_refl, (proj2 (same_class_iff _ _) eq_refl), Nat.eqb_refl.
  - destruct x, y. simpl. now intros [[->%Peqb_true_eq ->%same_class_iff]%both ->%Nat.eqb_eq]%both.
Qed.

Lemma same_variable_eq x y : same_variable x y = true -> x = y.
Proof. now destruct (same_variable_spec x y). Qed.

Lemma among_iff x l : any (same_variable x) l = true <-> In x l.
Proof.
  rewrite any_iff. split; [now intros (y & ? & ->%same_variable_eq)|].
  exists x. now destruct (same_variable_spec x x).
Qed.

Definition updated {X} x (a : X) f y := if same_variable x y then a else f y.

Lemma updated_typed x a v : has a (sort x) -> typed v -> typed (updated x a v).
Proof. intros A V y. unfold updated. destruct (same_variable_spec x y) as [<-|]; auto using has_range. Qed.

Fixpoint variables_of t := match t with Meta x => [x] | Op _ l => flat_map variables_of l end.
Definition variables (l : list schema) :=
  fold_right (fun x seen => if any (same_variable x) seen then seen else x :: seen) [] (flat_map variables_of l).

Lemma in_variables l t x : In t l -> In x (variables_of t) -> In x (variables l).
Proof.
  intros T X. assert (I : In x (flat_map variables_of l)) by (apply in_flat_map; eauto). unfold variables.
  induction (flat_map variables_of l) as [|y r IH]; [easy|]. simpl.
  destruct (any _ _) eqn:E; [apply among_iff in E|]; destruct I as [<-|]; simpl; auto.
Qed.

(** At least [n], and above the serial number of each variable. *)
Fixpoint past t (n : positive) :=
  match t with Meta x => Pos.max (Pos.succ (serial x)) n | Op _ l => fold_right past n l end.

Lemma meaning_agree v w t : (forall x, In x (variables_of t) -> v x = w x) -> meaning v t = meaning w t.
Proof.
  induction t as [x|o l IH] using schema_induction; simpl; intros H; [auto|]. f_equal. apply map_ext_in.
  intros t I. apply (IH t I). intros x ?. apply H, in_flat_map. eauto.
Qed.

Definition same_operator o p :=
  match o, p with
  | App s, App t => same_symbol s t
  | Leaf s n, Leaf z m | Sub s n, Sub z m => Nat.eqb s z &&& Nat.eqb n m
  | Join k, Join j | Copies k, Copies j => Bool.eqb k j
  | Each k p, Each j q => Bool.eqb k j &&& Pos.eqb p q
  | Dual, Dual | Fill, Fill => true
  | _, _ => false
  end.

Lemma same_operator_eq o p : same_operator o p = true -> o = p.
Proof.
  destruct o, p; try easy; simpl; try intros [H I]%both; intros; f_equal;
    auto using same_symbol_eq, eqb_prop, Peqb_true_eq; now apply Nat.eqb_eq.
Qed.

Fixpoint same t u :=
  match t, u with
  | Meta x, Meta y => same_variable x y
  | Op o l, Op p r =>
      same_operator o p &&&
      match o with
      | Join true => match subtract same l r with Some [] => true | _ => false end
      | _ => all2 same l r
      end
  | _, _ => false
  end.

Lemma same_sound v t : forall u, same t u = true -> meaning v t == meaning v u.
Proof.
  induction t as [x|o l IH] using schema_induction; intros [y|p r]; try easy; [now intros ->%same_variable_eq|].
  cbn [same]. intros [<-%same_operator_eq H]%both.
  assert (Parts : forall r, Forall2 (fun t u => same t u = true) l r -> meaning v (Op o l) == meaning v (Op o r)).
  { intros m E. apply operate_equivalent, Forall2_map, (Forall2_weaken _ _ _ _ E). auto. }
  destruct o as [| |[]| | | | |]; try now apply Parts, all2_iff.
  destruct (subtract same l r) as [[]|] eqn:E; try easy. apply subtract_sound in E as (m & E%Parts & P).
  rewrite E. rewrite app_nil_r in P. now apply node_iff, arranged_alike, Permutation_flat_map, Permutation_map.
Qed.

(** *** Whether each instance of a schema is in a class *)

Fixpoint leaf_class t := match t with Meta x => range x | Op (Sub _ _) (t :: _) => leaf_class t | _ => Anything end.

Section Fitting.
(** Each class of layers, with the class that it keeps. *)
Context (holes : list (nat * class)).

Fixpoint fits_by t c :=
  match t, c with
  | _, Anything => true
  | Meta x, _ => included (range x) c
  | Op (App s) l, _ => any (all2 fits_by l) (arguments c s (length l))
  | Op (Leaf s _) _, _ => takes_names c s
  | Op (Join k) l, Many j _ => Bool.eqb k j &&& every (fun t => fits_by t c) l
  | Op (Join true) [], Maybe _ => true
  | Op (Join true) [t], Maybe _ => fits_by t c
  | Op (Each k p) [t], Many j d => Bool.eqb k j &&& produces d (Connective p) [class_under p d] &&& fits_by t (Many k (class_under p d))
  | Op (Each true p) [t], Maybe d => produces d (Connective p) [class_under p d] &&& fits_by t (Maybe (class_under p d))
  | Op (Copies k) [t; _], Many j d => Bool.eqb k j &&& fits_by t d
  | Op Dual [t], _ => included (dual_class (leaf_class t)) c &&& fits_by t (leaf_class t)
  | Op Fill [g; t], _ => any (fun h => included (snd h) c &&& fits_by g (Many false (Class (fst h))) &&& fits_by t (snd h)) holes
  | Op (Sub s _) (t :: l), _ => every (fun u => fits_by u (Names s)) l &&& fits_by t c
  | _, _ => false
  end.

Definition keeps_class (h : nat * class) := forall x a, has x (Class (fst h)) -> has a (snd h) -> has (surround x a) (snd h).

Lemma fits_by_sound v t : (forall h, In h holes -> keeps_class h) -> typed v -> forall c, fits_by t c = true -> has (meaning v t) c.
Proof.
  intros Holes V. induction t as [x|o l IH] using schema_induction; intros c H.
  { apply (included_sound _ (range x)); [destruct c; try exact H; now destruct (range x)|apply V]. }
  assert (Proper : forall test, fits_by (Op o l) c = match c with Anything => true | _ => test end -> c = Anything \/ test = true).
  { intros test E. rewrite E in H. destruct c; auto. }
  rewrite meaning_op. destruct o as [s|s n|k|k p|k| | |s d]; cbn [operate].
  - destruct (Proper (any (all2 fits_by l) (arguments c s (length l)))) as [->|(cs & I & All%all2_iff)%any_true];
      [now destruct c|apply has_anything|].
    apply has_node. exists cs. rewrite length_map. split; [exact I|]. apply Forall2_left, (Forall2_weaken _ _ _ _ All). auto.
  - now destruct c.
  - clear Proper. destruct c as [| | | | |j d|d]; try apply has_anything; try now destruct k, l as [|? []].
    + assert (Bool.eqb k j &&& every (fun t => fits_by t (Many j d)) l = true) as [<-%eqb_prop All]%both by now destruct k, l as [|? []].
      apply has_collection. intros a (? & (t & <- & I)%in_map_iff & A)%in_flat_map.
      exact (has_members _ _ _ _ (IH t I _ (every_true _ _ All t I)) A).
    + destruct k, l as [|t []]; try easy. apply (IH t (or_introl eq_refl) (Maybe d)) in H. simpl.
      apply has_maybe in H as [->|(a & -> & A)]; [easy|]. apply has_maybe. right. now exists a.
  - clear Proper. destruct c as [| | | | |j d|d]; try apply has_anything; destruct l as [|t []]; try now destruct k.
    + assert (Bool.eqb k j &&& produces d (Connective p) [class_under p d] &&& fits_by t (Many k (class_under p d)) = true)
        as [[<-%eqb_prop P]%both T%IH]%both by (now destruct k); [|now left].
      apply has_collection. intros ? (a & <- & A)%in_map_iff. apply (produces_sound _ _ _ _ P). eauto using has_members.
    + destruct k; [|easy]. apply both in H as [P T%IH]; [|now left]. simpl.
      apply has_maybe in T as [->|(a & -> & A)]; [easy|]. apply has_maybe. right. eexists. split; [easy|].
      apply (produces_sound _ _ _ _ P). auto.
  - clear Proper. destruct c as [| | | | |j d|d]; try apply has_anything; destruct l as [|t [|? []]]; try easy.
    apply both in H as [<-%eqb_prop T%IH]; [|now left]. apply has_collection. now intros ? (a & <- & _)%in_map_iff.
  - destruct l as [|t []]; try (destruct c; try easy; apply has_anything).
    destruct (Proper (included (dual_class (leaf_class t)) c &&& fits_by t (leaf_class t))) as [->|[I T%IH]%both];
      [now destruct c|apply has_anything| |now left].
    now apply (included_sound _ _ _ I), dual_class_sound.
  - destruct l as [|g [|t []]]; try (destruct c; try easy; apply has_anything).
    destruct (Proper (any (fun h => included (snd h) c &&& fits_by g (Many false (Class (fst h))) &&& fits_by t (snd h)) holes))
      as [->|Found]; [now destruct c|apply has_anything|]. apply any_true in Found as (h & I & [[Wider G]%both T]%both).
    apply IH in G, T; simpl; auto. specialize (Holes h I).
    apply (included_sound _ _ _ Wider). unfold fill_in. pose proof (fun a => has_members _ _ _ a G) as Layers.
    induction (members_of false (meaning v g)); simpl in *; auto.
  - destruct l as [|t l]; try (destruct c; try easy; apply has_anything).
    destruct (Proper (every (fun u => fits_by u (Names s)) l &&& fits_by t c)) as [->|[Terms T%IH]%both]; simpl; auto using has_anything.
    apply has_substitute; [|exact T]. apply explicit_sorted. intros ? (u & <- & I)%in_map_iff.
    exact (IH u (or_intror I) _ (every_true _ _ Terms u I)).
Qed.
End Fitting.

Fixpoint new_variables first cs :=
  match cs with [] => [] | c :: cs => Unknown c 0 first :: new_variables (Pos.succ first) cs end.

Lemma extend v l cs : typed v -> Forall2 has l cs -> forall first, exists w,
  typed w /\ (forall x, (serial x < first)%positive -> w x = v x) /\ map w (new_variables first cs) = l.
Proof.
  intros V. induction 1 as [|a c l cs A _ IH]; intros first; [now exists v|].
  destruct (IH (Pos.succ first)) as (w & W & Old & <-). exists (updated (Unknown c 0 first) a w).
  split; [now apply updated_typed|]. unfold updated. split; [|simpl; f_equal].
  - intros x L. destruct (same_variable_spec (Unknown c 0 first) x) as [<-|]; [simpl in L|apply Old]; lia.
  - now destruct (same_variable_spec (Unknown c 0 first) (Unknown c 0 first)).
  - apply map_ext_in. intros x I. destruct (same_variable_spec (Unknown c 0 first) x) as [<-|]; [exfalso|easy].
    clear - I. generalize (Pos.lt_succ_diag_r first). revert I. generalize (Pos.succ first).
    induction cs; simpl; [easy|]. intros n [[=]|I] L; [|apply (IHcs _ I)]; lia.
Qed.

Definition nil_of k := Op (Join k) [].

(** A layer around a schema. [make] applies an operator. *)
Fixpoint along_schema (make : operator -> list schema -> schema) p l t :=
  let select := map (fun i => nth i l (nil_of true)) in
  match p with
  | Gap => t
  | InForm f before after p => Op (App (Form f)) (select before ++ along_schema make p l t :: select after)
  | InCollection k before after p =>
      make (Join k) (select before ++ Op (App (Collection k)) [along_schema make p l t] :: select after)
  end.

Lemma along_schema_sound v make p l t : (forall o l, meaning v (make o l) == meaning v (Op o l)) ->
  meaning v (along_schema make p l t) == along p (map (meaning v) l) (meaning v t).
Proof.
  intros Make. assert (Select : forall is, select (map (meaning v) l) is = map (meaning v) (map (fun i => nth i l (nil_of true)) is)).
  { intros is. unfold select. rewrite map_map. apply map_ext. intros i. exact (map_nth (meaning v) l (nil_of true) i). }
  induction p; [easy|..]; cbn [along_schema along]; rewrite ?Make, meaning_op, map_app, !Select;
    [apply node_equivalent|apply join_equivalent]; apply Forall2_app; try constructor; auto using all_equivalent.
  apply node_equivalent. now repeat constructor.
Qed.

Lemma holes_checked :
  every (fun h => every (fun '(s, cs) =>
    match s, map Meta (new_variables 1 (snd h :: cs)) with
    | Layer n, t :: l => fits_by [] (along_schema Op (layer_path n) l t) (snd h)
    | _, _ => false
    end) (productions (fst h))) hole_table = true.
Proof. now vm_compute. Qed.
Opaque layer_table hole_table.

Definition fits := fits_by hole_table.

Lemma fits_sound v t c : typed v -> fits t c = true -> has (meaning v t) c.
Proof.
  intros V. apply fits_by_sound; [clear|exact V]. intros h I x a (s & l & cs & -> & _ & P & L)%has_class A.
  apply (every_true _ _ (every_true _ _ holes_checked h I)) in P. destruct s; try discriminate P.
  destruct (extend blank (a :: l) (snd h :: cs) blank_typed (Forall2_cons _ _ A L) 1%positive) as (w & W & _ & [= <- <-]).
  apply (fits_by_sound [] w) in P; [|easy|exact W]. revert P. apply has_equivalent.
  etransitivity; [now apply (along_schema_sound w Op _ (map Meta (new_variables 2 cs)))|]. now rewrite map_map.
Qed.
Opaque fits.

Definition are_terms s := every (fun t => fits t (Names s)).

Lemma are_terms_sound v s d l : typed v -> are_terms s l = true -> well_sorted (explicit s d (map (meaning v) l)).
Proof. intros V H. apply explicit_sorted. intros ? (t & <- & I)%in_map_iff. exact (fits_sound _ _ _ V (every_true _ _ H t I)). Qed.

Lemma terms_replace v s f l : typed v -> are_terms s l = true ->
  map (replace_names f) (map (meaning v) l) = map (fun t => substitute f (meaning v t)) l.
Proof.
  intros V H. rewrite map_map. apply map_ext_in. intros t I. symmetry.
  exact (term_replace _ _ _ (fits_sound _ _ _ V (every_true _ _ H t I))).
Qed.

(** A variable as it is written: a collection is always a [Join]. *)
Definition plain x :=
  match range x with
  | Many k Nothing => nil_of k
  | Many k _ => Op (Join k) [Meta x]
  | Maybe _ => Op (Join true) [Meta x]
  | _ => Meta x
  end.

Lemma join_one k l : join k [Node (Collection k) l] = Node (Collection k) l.
Proof. unfold join. cbn [flat_map]. now rewrite members_collection, app_nil_r. Qed.

Lemma plain_sound v x : typed v -> meaning v (plain x) = v x.
Proof.
  intros V. specialize (V x). unfold plain. destruct (range x) as [| | | | |k c|c]; try easy.
  - apply has_many in V as (l & E & All). destruct c; simpl; rewrite E; try apply join_one.
    destruct l as [|a]; [easy|]. now destruct (has_nothing a (All a (or_introl eq_refl))).
  - simpl. now apply has_maybe in V as [->|(a & -> & _)].
Qed.
