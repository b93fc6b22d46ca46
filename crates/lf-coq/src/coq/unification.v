(** ** One step of unification

    It replaces a constraint by alternatives that have all its solutions between them. Where
    none is known, the constraint is dropped, which can only ask for more cases. *)

Fixpoint size_of t := match t with Name _ _ => 1 | Node _ l => S (list_sum (map size_of l)) end.

Lemma size_equivalent a : forall b, a == b -> size_of a = size_of b.
Proof.
  induction a as [|s l IH] using tree_induction; intros b; [now intros ->%name_inv|].
  intros (r & -> & H)%node_inv. simpl. f_equal. eapply sum_perm, arranged_perm, (alike_values _ _ _ _ _ H). auto.
Qed.

Lemma size_mirror t : size_of (mirror t) = size_of t.
Proof.
  induction t as [|s l IH] using tree_induction; [easy|]. simpl. destruct (is_compound s); [|easy].
  rewrite map_map. do 2 f_equal. now apply map_ext_in.
Qed.

Lemma size_part a l : In a l -> size_of a <= list_sum (map size_of l).
Proof. induction l; simpl; [easy|]. intros [->|?%IHl]; lia. Qed.

(** Whether each instance has the value of [x] or its dual as a part. *)
Fixpoint contains x (strictly : bool) t :=
  match t with
  | Meta y => negb strictly &&& same_variable x y
  | Op (App _) l => any (contains x false) l
  | Op Dual [t] => contains x strictly t
  | _ => false
  end.

Lemma contains_sound v x t : forall strictly, contains x strictly t = true -> Nat.b2n strictly + size_of (v x) <= size_of (meaning v t).
Proof.
  induction t as [y|[] l IH] using schema_induction; intros strictly; try easy.
  - now intros [->%negb_true_iff ->%same_variable_eq]%both.
  - intros (t & I & H%(IH t I))%any_true. apply (in_map (meaning v)), size_part in I. destruct strictly; simpl in *; lia.
  - destruct l as [|t []]; try easy. simpl. rewrite size_mirror. apply IH. now left.
Qed.

(** *** Two contexts around one tree: one starts with the other, or they have first layers that differ *)

Definition two_holes c g s k u : list alternative :=
  let row l := joined false l in
  let is x l := Equal (Old (Meta x)) (row l) in
  let layer i := single false (New i) in
  let around l t := Make Fill [row l; Old t] in
  let rows := Many false c in
  let below g s k u := ([c; rows], [is k [Old (Meta g); layer 0; New 1]; Equal (Old s) (around [layer 0; New 1] u)]) in
  [([], [is g [Old (Meta k)]; Equal (Old s) (Old u)]); below g s k u; below k u g s;
   ([c; rows; c; rows; rows],
    [is g [New 4; layer 0; New 1]; is k [New 4; layer 2; New 3]; Differ (New 0) (New 2);
     Equal (around [layer 0; New 1] s) (around [layer 2; New 3] u)])].

Lemma parting s u l : forall r, fold_right surround s l == fold_right surround u r ->
  exists common common' a b, l = common ++ a /\ r = common' ++ b /\ alike false common common' /\
    fold_right surround s a == fold_right surround u b /\ match a, b with x :: _, y :: _ => ~ x == y | _, _ => True end.
Proof.
  induction l as [|x l IH]; intros r H; [now exists [], [], [], r|].
  destruct r as [|y r]; [now exists [], [], (x :: l), []|].
  destruct (Nat.eq_dec (code x) (code y)) as [E|]; [|now exists [], [], (x :: l), (y :: r)].
  destruct (IH r) as (c & c' & a & b & -> & -> & C & Rest).
  - apply (surround_injective x). etransitivity; [exact H|]. now apply surround_equivalent.
  - exists (x :: c), (y :: c'), a, b. auto using alike_cons.
Qed.

Lemma two_holes_sound v c g s k u : has (v g) (Many false c) -> has (v k) (Many false c) ->
  fill_in (v g) (meaning v s) == fill_in (v k) (meaning v u) -> possible v (two_holes c g s k u).
Proof.
  intros (l & G & L)%has_many (r & K & R)%has_many H. rewrite G, K in H.
  apply parting in H as (common & common' & a & b & E & F & C & H & Differs). simpl in E, F. subst l r.
  assert (Parts : forall x l r, (forall a, In a (l ++ x :: r) -> has a c) ->
    has x c /\ has (Node Row l) (Many false c) /\ has (Node Row r) (Many false c)).
  { intros x l r All. rewrite !has_collection. auto 7 with datatypes. }
  destruct a as [|x a], b as [|y b]; try destruct (Parts _ _ _ L) as (? & ? & ?); try destruct (Parts _ _ _ R) as (? & ? & ?).
  1: left; taking (@nil tree). 3: right; left; taking [y; Node Row b]. 5: do 2 right; left; taking [x; Node Row a].
  7: do 3 right; left; taking [x; Node Row a; y; Node Row b; Node Row common].
  all: rewrite ?G, ?K; try (apply node_iff; cbn [is_bag flat_map members_of Bool.eqb]; rewrite ?app_nil_r, ?C; reflexivity).
  all: unfold fill_in; simpl in *; rewrite ?app_nil_r; easy.
Qed.

(** *** One step *)

Definition pairwise {X Y} (f : X -> Y -> constraint template) l r := map (fun p => f (fst p) (snd p)) (combine l r).

Lemma pairwise_sound {X Y} (P : constraint template -> Prop) (f : X -> Y -> _) l r :
  Forall2 (fun x y => P (f x y)) l r -> all_of P (pairwise f l r).
Proof. induction 1; simpl; auto. Qed.

(** The variable whose shape decides what a context has on top. *)
Definition blocking t :=
  match t with Op Fill [(Meta x | Op (App Row) [Meta x]); _] => Some x | _ => None end.
Definition two_contexts l r :=
  match l, r with Op Fill [Meta g; s], Op Fill [Meta k; u] => Some (g, s, k, u) | _, _ => None end.

Definition membership t c : list alternative :=
  let parts l cs := ([], pairwise (fun t => Member (Old t)) l cs) in
  if fits t c then only [] else
  match c, t with
  | (Nothing | Maybe _), _ => shapes t c
  | _, Meta x => match range x with Maybe _ => retrying x (Member t c) | d => [([meet d c], [Equal (Old t) (New 0)])] end
  | _, Op (App s) l => map (parts l) (arguments c s (length l))
  | _, Op (Leaf s _) _ => if takes_names c s then only [] else []
  | Many k d, Op (Join j) l =>
      if Bool.eqb k j &&& every (fun t => fits t (Many k Anything)) l then only (map (fun t => Member (Old t) c) l) else only []
  | Many k d, Op (Each j p) [t] =>
      if Bool.eqb k j &&& fits t (Many k Anything) then only [Member (Old t) (Many k (class_under p d))] else only []
  | Many k d, Op (Copies j) [t; n] => [([], [source_is k (inr t, n) []]); ([], [Member (Old t) d])]
  | _, Op Dual [t] => only (if fits t (leaf_class t) then [Member (Old t) (dual_class (meet (dual_class (leaf_class t)) c))] else [])
  | _, _ => match blocking t with Some x => retrying x (Member t c) | None => only [] end
  end.

Lemma membership_sound v t c : typed v -> has (meaning v t) c -> possible v (membership t c).
Proof.
  intros V H. unfold membership. destruct (fits t c); [now apply only_sound|].
  assert (Drop : possible v (only [])) by now apply only_sound.
  assert (Stuck : possible v match blocking t with Some x => retrying x (Member t c) | None => only [] end).
  { destruct (blocking t); auto using retrying_sound. }
  pose proof (shapes_sound _ _ _ H) as Shapes. destruct t as [x|[s|s n|j|j p|j| | |] l].
  - assert (possible v [([meet (range x) c], [Equal (Old (Meta x)) (New 0)])]).
    { left. pose proof (meet_sound _ _ _ (V x) H). taking [v x]. }
    destruct c, (range x); auto using retrying_sound.
  - enough (possible v (map (fun cs => ([], pairwise (fun t => Member (Old t)) l cs)) (arguments c s (length l)))) by now destruct c.
    apply has_node in H as (cs & I & H). rewrite length_map in I. apply (possible_map _ _ _ _ I). exists []. split; [constructor|].
    apply pairwise_sound. rewrite <- (map_id cs) in H. exact (proj1 (Forall2_map has (meaning v) _ _ _) H).
  - change (takes_names c s = true) in H. destruct c; try assumption; now rewrite H.
  - destruct c as [| | | | |k d|]; try assumption. destruct (Bool.eqb k j &&& every _ l) eqn:E; [|assumption].
    apply both in E as [<-%eqb_prop All]. apply only_sound, all_of_iff. intros ? (t & <- & I)%in_map_iff.
    destruct (proj1 (has_many _ _ _) (fits_sound v _ _ V (every_true _ _ All t I))) as (r & E & _).
    simpl. rewrite E. apply has_collection. intros a A. apply (proj1 (has_collection _ _ _) H), in_flat_map.
    exists (meaning v t). split; [now apply in_map|now rewrite E, members_collection].
  - destruct c as [| | | | |k d|], l as [|t []]; try assumption. destruct (Bool.eqb k j &&& fits t _) eqn:E; [|assumption].
    apply both in E as [<-%eqb_prop (r & E & _)%(fits_sound v _ _ V)%has_many]. apply only_sound. split; [|easy].
    simpl in *. rewrite E, members_collection, has_collection in *. intros a A. now apply class_under_sound, H, (in_map (prefixed p)).
  - destruct c as [| | | | |k d|], l as [|t [|? []]]; try assumption. apply has_many in H as (? & [= -> <-] & H).
    destruct (members_of true (meaning v s)) eqn:E; [|right]; left; exists []; repeat split; try constructor.
    + apply source_is_sound. unfold source. simpl. now rewrite E.
    + apply H. now left.
  - enough (forall t, l = [t] -> possible v (only (if fits t (leaf_class t)
      then [Member (Old t) (dual_class (meet (dual_class (leaf_class t)) c))] else []))) by (destruct c, l as [|t []]; auto).
    intros t ->. destruct (fits t _) eqn:E; [|exact Drop]. apply only_sound. split; [|easy].
    apply (fits_sound v _ _ V), dual_class_sound in E. cbn [satisfied filled]. rewrite <- (mirror_mirror (meaning v t)).
    now apply dual_class_sound, meet_sound.
  - now destruct c.
  - now destruct c.
Qed.

(** Solves for a variable that stands under a dual or a substitution, by undoing that on both sides. *)
Definition undone l r : option (list alternative) :=
  let on_both o terms := Equal (Make o (Old l :: terms)) (Make o (Old r :: terms)) in
  match l, r with
  | Op Dual [Meta x], Meta y => if same_variable x y &&& never_own_dual (range x) then Some [] else None
  | Op Dual [_], _ => Some (only [on_both Dual []])
  | Op (Sub _ _) (Meta x :: _), Op (App (Atomic _ | Connective _ | Binder _)) _ =>
      Some (retrying x (Equal l r))
  | Op (Sub s d) [_], _ => Some (only [on_both (Sub s 0) (repeat (Make (Leaf s 0) []) d); Equal (Old l) (Old r)])
  | _, _ => None
  end.

Lemma undone_sound v l r a : typed v -> meaning v l == meaning v r -> undone l r = Some a -> possible v a.
Proof.
  intros V H. assert (Both : forall o terms, satisfied (filled v []) (Equal (Make o (Old l :: terms)) (Make o (Old r :: terms)))).
  { intros o terms. apply operate_equivalent. constructor; [exact H|apply all_equivalent]. }
  unfold undone. intros E. repeat (let F := fresh in passed E F); injection E as <-;
    try apply only_sound; try apply retrying_sound; try assumption; cbn [all_of]; auto.
  match goal with F : _ &&& _ = true |- _ => apply both in F as [<-%same_variable_eq N] end.
  destruct (never_own_dual_sound _ _ N (V _) H).
Qed.

(** Two schemas of which neither is an operator that is waiting for a variable. *)
Definition decomposed l r : option (list alternative) :=
  match l, r with
  | Op (App s) l, Op (App t) r =>
      Some (if same_symbol s t &&& Nat.eqb (length l) (length r)
        then only (if is_bag s then [] else pairwise (fun t u => Equal (Old t) (Old u)) l r) else [])
  | Op (Leaf s n) _, Op (Leaf z m) _ => Some (if (s =? z) &&& (n =? m) then only [] else [])
  | Op (App _) _, Op (Leaf _ _) _ => Some []
  | Op (Join k) l, Op (Join _) r => Some (collections k l r)
  | Meta x, _ => if contains x true r then Some [] else None
  | _, _ => None
  end.

Lemma decomposed_sound v l r a : typed v -> meaning v l == meaning v r -> decomposed l r = Some a -> possible v a.
Proof.
  intros V H. destruct l as [x|[s|s n|k| | | | |] l]; try easy.
  { simpl. destruct (contains x true r) eqn:E; [|easy]. apply (contains_sound v) in E. apply size_equivalent in H. simpl in *. lia. }
  all: destruct r as [|[t|z m|j| | | | |] r]; try easy; intros [= <-]; apply equivalent_iff in H; simpl in H; try discriminate H.
  - destruct H as [<- H]. pose proof (alike_length _ _ _ H) as Count. rewrite !length_map in Count.
    rewrite same_symbol_refl, Count, Nat.eqb_refl. apply only_sound. destruct (is_bag s); [easy|].
    now apply pairwise_sound, (Forall2_map equivalent), in_order.
  - injection H as <- <-. rewrite !Nat.eqb_refl. now apply only_sound.
  - destruct H as [[= <-] H]. now apply collections_sound.
Qed.

Definition in_contexts l r : option (list alternative) :=
  match two_contexts l r with
  | Some (g, s, k, u) =>
      match range g with Many false c => if included (range k) (range g) then Some (two_holes c g s k u) else None | _ => None end
  | None =>
      match l, blocking r with
      | Op Fill (Meta _ :: _), Some _ => None
      | _, _ => option_map (fun x => retrying x (Equal l r)) (blocking l)
      end
  end.

Lemma in_contexts_sound v l r a : typed v -> meaning v l == meaning v r -> in_contexts l r = Some a -> possible v a.
Proof.
  intros V H. unfold in_contexts. destruct (two_contexts l r) as [[[[g s] k] u]|] eqn:E.
  - unfold two_contexts in E. repeat (let F := fresh in passed E F). injection E as -> -> -> ->.
    pose proof (V g) as G. destruct (range g) as [| | | | |[] c|]; try easy. destruct (included _ _) eqn:I; [|easy].
    intros [= <-]. exact (two_holes_sound _ _ _ _ _ _ G (included_sound _ _ _ I (V k)) H).
  - assert (option_map (fun x => retrying x (Equal l r)) (blocking l) = Some a -> possible v a) as Split.
    { destruct (blocking l); [intros [= <-]; now apply retrying_sound|easy]. }
    destruct l as [|[] [|[]]]; try exact Split. now destruct (blocking r).
Qed.

Fixpoint first_that_applies (rules : list (schema -> schema -> option (list alternative))) l r :=
  match rules with
  | [] => only []
  | rule :: rules =>
      match rule l r with Some a => a | None => match rule r l with Some a => a | None => first_that_applies rules l r end end
  end.

Definition alternatives e :=
  match e with
  | Equal l r => if same l r then only [] else first_that_applies [decomposed; in_contexts; undone] l r
  | Differ l r => if same l r then [] else only []
  | Member t c => membership t c
  end.

Lemma alternatives_sound v e : typed v -> satisfied (meaning v) e -> possible v (alternatives e).
Proof.
  intros V H. assert (Drop : possible v (only [])) by now apply only_sound.
  destruct e as [l r|l r|t c]; [| |now apply membership_sound]; cbn [alternatives]; destruct (same l r) eqn:E; try exact Drop.
  - pose proof (symmetry H : meaning v r == meaning v l). cbn [first_that_applies].
    repeat match goal with |- possible _ match ?rule with _ => _ end => destruct rule eqn:? end;
      eauto using decomposed_sound, in_contexts_sound, undone_sound.
  - destruct (H (same_sound _ _ _ E)).
Qed.
