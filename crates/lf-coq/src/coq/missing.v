(** ** The subformulas of a sequent that start with a connective and are missing from a zone *)

Definition starts p t := match t with Node (Connective q) [_] => Pos.eqb p q | _ => false end.

Lemma starts_inv p t : starts p t = true -> exists a, t = prefixed p a.
Proof. destruct t as [|[] [|a []]]; try easy. intros <-%Peqb_true_eq. now exists a. Qed.

Lemma starts_equivalent p a b : a == b -> starts p a = starts p b.
Proof.
  destruct a as [|s l]; [now intros ->%name_inv|]. intros (r & -> & H%alike_length)%node_inv.
  destruct s; try easy. now destruct l as [|? []], r as [|? []].
Qed.

Definition part i t := match t with Node s l => if is_bag s then empty else nth i l empty | _ => empty end.

Lemma part_equivalent i a b : a == b -> part i a == part i b.
Proof.
  destruct a as [|s l]; [now intros ->%name_inv|]. intros (r & -> & H)%node_inv. simpl.
  destruct (is_bag s); [easy|]. now apply Forall2_nth; [apply in_order|].
Qed.

Definition codes_in zone := map code (members_of true zone).

Lemma codes_equivalent a b n : a == b -> In n (codes_in a) -> In n (codes_in b).
Proof. intros E. exact (Permutation_in n (members_alike true _ _ E)). Qed.

(** What the cases on membership have found: that no member of a bag starts with a connective, or
    that a bag lacks a formula. *)
Definition is_true_note t :=
  match t with
  | Node (Connective p) _ => forall a, In a (members_of true (part 0 t)) -> starts p a = false
  | _ => ~ In (code (part 1 t)) (codes_in (part 0 t))
  end.

Lemma note_equivalent a b : a == b -> is_true_note a -> is_true_note b.
Proof.
  intros E. pose proof (symmetry (part_equivalent 0 _ _ E)) as Zone. pose proof (part_equivalent 1 _ _ E) as Member.
  destruct a as [|s l]; [now apply name_inv in E as ->|]. apply node_inv in E as (r & -> & _).
  destruct s; cbn [is_true_note]; try (rewrite Member; now intros H ?%(codes_equivalent _ _ _ Zone)).
  intros H x (y & Y%H & X)%(alike_in _ _ _ _ (members_alike true _ _ Zone)). now rewrite (starts_equivalent _ _ _ X).
Qed.

Section Missing.
Context (p : positive).

Fixpoint boxes t := match t with Name _ _ => [] | Node _ l => (if starts p t then [code t] else []) ++ flat_map boxes l end.

Lemma boxes_node s l n : In n (boxes (Node s l)) <-> starts p (Node s l) = true /\ code (Node s l) = n \/ exists a, In a l /\ In n (boxes a).
Proof. cbn [boxes]. rewrite in_app_iff, in_flat_map. destruct (starts p _); simpl; intuition easy. Qed.

Lemma boxes_equivalent a : forall b, a == b -> incl (boxes a) (boxes b).
Proof.
  induction a as [|s l IH] using tree_induction; intros b E; [now apply name_inv in E as ->|].
  destruct (node_inv _ _ _ E) as (r & -> & H). intros n. rewrite !boxes_node, (starts_equivalent _ _ _ E), E.
  intros [|(a & I & N)]; [now left|right]. destruct (alike_in _ _ _ _ H I) as (b & ? & ?). exists b. split; [easy|]. now apply (IH a).
Qed.

Lemma boxes_start t n : In n (boxes t) -> exists a, starts p a = true /\ code a = n.
Proof. induction t as [|s l IH] using tree_induction; [easy|]. intros [|(a & ? & ?)]%boxes_node; eauto. Qed.

Lemma boxes_member k t a : In a (members_of k t) -> incl (boxes a) (boxes t).
Proof. destruct t as [|[j| | | | | | |] l]; try easy. simpl members_of. destruct (Bool.eqb k j); [|easy]. intros I n N. apply boxes_node. eauto. Qed.

(** The first part of [t] is the zone, and the second is the sequent. *)
Definition missing t :=
  nodup Nat.eq_dec (filter (fun n => if in_dec Nat.eq_dec n (codes_in (part 0 t)) then false else true) (boxes (part 1 t))).

Lemma in_missing t n : In n (missing t) <-> In n (boxes (part 1 t)) /\ ~ In n (codes_in (part 0 t)).
Proof. unfold missing. rewrite nodup_In, filter_In. destruct (in_dec _ _ _); intuition easy. Qed.

Lemma missing_equivalent a b : a == b -> length (missing a) = length (missing b).
Proof.
  enough (forall a b, a == b -> length (missing a) <= length (missing b)) as Bound by (intros E; apply Nat.le_antisymm; now apply Bound).
  clear a b. intros a b E. apply NoDup_incl_length; [apply NoDup_nodup|]. intros n [I Out]%in_missing. apply in_missing.
  split; [exact (boxes_equivalent _ _ (part_equivalent 1 _ _ E) n I)|].
  now intros ?%(codes_equivalent _ _ _ (symmetry (part_equivalent 0 _ _ E))).
Qed.

Fixpoint pieces t :=
  t :: match t with
  | Op (App _) l => flat_map pieces l
  | Op (Join k | Each k _) l =>
      if every (fun u => fits u (Many k Anything)) l &&& match t with Op (Each _ _) (_ :: _ :: _) => false | _ => true end
      then flat_map pieces l else []
  | _ => []
  end.

(** Whether each subformula that starts with [p] is in one of the pieces. *)
Fixpoint is_old old t :=
  any (same t) old |||
  match t with
  | Op (App s) l => negb (same_symbol s (Connective p)) &&& every (is_old old) l
  | Op (Join _) l => every (is_old old) l
  | Op (Copies _) (u :: _) => is_old old u
  | _ => false
  end.

Definition never_starts t :=
  match t with
  | Op (App s) _ => negb (same_symbol s (Connective p))
  | Meta x => is_nothing (class_under p (range x))
  | Op Dual [Meta x] => is_nothing (class_under p (dual_class (range x)))
  | _ => false
  end.

(** Whether no member of the item starts with [p]. *)
Definition is_other notes item :=
  any (same (Op (App (Connective p)) [Op (Join true) [item]])) notes |||
  match item with
  | Op (Each _ q) _ => negb (Pos.eqb p q)
  | Op (App _) [t] | Op (Copies _) (t :: _) => never_starts t
  | _ => false
  end.

Definition misses_fewer (strict : bool) notes new old :=
  match new, old with
  | Op (App Row) [Op (Join true) gained; new], Op (App Row) [Op (Join true) kept as zone; old] =>
      let is_found item :=
        match as_single true item with
        | Some (Op (App (Connective q)) [_] as t) =>
            Pos.eqb p q &&& any (same t) (pieces old) &&& any (same (Op (App Row) [zone; t])) notes
        | _ => false
        end in
      is_old (pieces old) new &&& every (fun x => any (same x) gained ||| is_other notes x) kept &&&
      (negb strict ||| any is_found gained)
  | _, _ => false
  end.

Context (v : valuation) (V : typed v).

Lemma pieces_sound t : forall u, In u (pieces t) -> incl (boxes (meaning v u)) (boxes (meaning v t)).
Proof.
  induction t as [x|o l IH] using schema_induction; intros u [<-|I]; try easy.
  enough (exists t, In t l /\ In u (pieces t) /\ incl (boxes (meaning v t)) (boxes (meaning v (Op o l)))) as (t & ? & ? & ?)
    by eauto using incl_tran.
  assert (Whole : forall k t n, fits t (Many k Anything) = true -> In n (boxes (meaning v t)) ->
    exists a, In a (members_of k (meaning v t)) /\ In n (boxes a)).
  { intros k t n (r & -> & _)%(fits_sound v _ _ V)%has_many [[[=] _]|]%boxes_node. now rewrite members_collection. }
  destruct o as [s| |k|k q| | | |]; try easy; [|cbv iota in I; destruct (every _ l) eqn:All; [|easy]..].
  - apply in_flat_map in I as (t & T & I). exists t. repeat split; try easy. intros n N. apply boxes_node. eauto using in_map.
  - apply in_flat_map in I as (t & T & I). exists t. repeat split; try easy. intros n (a & A & N)%(Whole k _ _ (every_true _ _ All t T)).
    apply boxes_node. right. exists a. split; [apply in_flat_map; eauto using in_map|exact N].
  - destruct l as [|t []]; try easy. simpl in I. rewrite app_nil_r in I. exists t. repeat split; [now left|exact I|].
    intros n (a & A & N)%(Whole k _ _ (every_true _ _ All t (or_introl eq_refl))). apply boxes_node. right.
    exists (prefixed q a). split; [now apply in_map|]. apply boxes_node. right. exists a. simpl. auto.
Qed.

Lemma a_piece old t : any (same t) (pieces old) = true -> incl (boxes (meaning v t)) (boxes (meaning v old)).
Proof. intros (u & I%pieces_sound & E%(same_sound v)%boxes_equivalent)%any_true. exact (incl_tran E I). Qed.

Lemma other_top s l : negb (same_symbol s (Connective p)) = true -> starts p (Node s l) = false.
Proof. intros H. destruct (starts p _) eqn:E; [|easy]. apply starts_inv in E as [a [= -> _]]. now rewrite same_symbol_refl in H. Qed.

Lemma is_old_sound old t : is_old (pieces old) t = true -> incl (boxes (meaning v t)) (boxes (meaning v old)).
Proof.
  induction t as [x|o l IH] using schema_induction; (intros [H|H]%either; [now apply a_piece|]); [easy|].
  destruct o as [s| |k| |k| | |]; try easy; intros n.
  - apply both in H as [Top%(other_top _ (map (meaning v) l)) All].
    rewrite meaning_op. intros [[Starts _]|(? & (t & <- & T)%in_map_iff & N)]%boxes_node; [now rewrite Top in Starts|]. exact (IH t T (every_true _ _ All t T) n N).
  - intros [[[=] _]|(a & (? & (t & <- & T)%in_map_iff & A%boxes_member)%in_flat_map & N)]%boxes_node.
    exact (IH t T (every_true _ _ H t T) n (A n N)).
  - destruct l as [|t]; [easy|]. intros [[[=] _]|(? & (? & <- & _)%in_map_iff & N)]%boxes_node. exact (IH t (or_introl eq_refl) H n N).
Qed.

Lemma never_starts_sound t : never_starts t = true -> starts p (meaning v t) = false.
Proof.
  assert (Class : forall a c, has a c -> is_nothing (class_under p c) = true -> starts p a = false).
  { intros a c H N. destruct (starts p a) eqn:E; [|easy]. apply starts_inv in E as [b ->]. apply class_under_sound in H.
    destruct (class_under p c); try easy. now apply has_nothing in H. }
  destruct t as [x|[] l]; try easy; [apply Class, V|apply other_top|].
  destruct l as [|[x|] []]; try easy. apply Class, dual_class_sound, V.
Qed.

Context notes (Notes : Forall is_true_note (map (meaning v) notes)).

Lemma a_note t : any (same t) notes = true -> is_true_note (meaning v t).
Proof.
  intros (u & I%(in_map (meaning v)) & E%(same_sound v))%any_true.
  exact (note_equivalent _ _ (symmetry E) (proj1 (Forall_forall _ _) Notes _ I)).
Qed.

Lemma is_other_sound item a : is_other notes item = true -> In a (members_of true (meaning v item)) -> starts p a = false.
Proof.
  intros [H%a_note|H]%either; [simpl in H; rewrite app_nil_r in H; apply H|].
  destruct item as [|[s| | |k q|k| | |] l]; try easy.
  - destruct l as [|t []], s as [[]| | | | | | |]; try easy. intros [<-|[]]. now apply never_starts_sound.
  - destruct k; [|easy]. intros (? & <- & _)%in_map_iff. now apply negb_true_iff.
  - destruct l as [|t], k; try easy. intros (? & <- & _)%in_map_iff. now apply never_starts_sound.
Qed.

Lemma misses_fewer_sound strict new old : misses_fewer strict notes new old = true ->
  Nat.b2n strict + length (missing (meaning v new)) <= length (missing (meaning v old)).
Proof.
  intros H. assert (exists gained a kept b, new = Op (App Row) [Op (Join true) gained; a] /\ old = Op (App Row) [Op (Join true) kept; b])
    as (gained & a & kept & b & -> & ->).
  { unfold misses_fewer in H. repeat match type of H with match ?x with _ => _ end = _ => is_var x; destruct x; try discriminate H end. eauto 6. }
  apply both in H as [[Old%is_old_sound Kept]%both Strict].
  assert (Gained : forall x, In x gained -> incl (codes_in (meaning v x)) (codes_in (meaning v (Op (Join true) gained)))).
  { intros x X. apply incl_map. intros y Y. apply in_flat_map. eauto using in_map. }
  set (new := meaning v (Op _ [_; a])). set (old := meaning v (Op _ [_; b])).
  assert (Fewer : incl (missing new) (missing old)).
  { intros n [I Out]%in_missing. apply in_missing. split; [exact (Old n I)|].
    intros (m & <- & (? & (x & <- & [(y & Y & E)%any_true|Other]%(every_true _ _ Kept)%either)%in_map_iff & M)%in_flat_map)%in_map_iff.
    - exact (Out (Gained y Y _ (codes_equivalent _ _ _ (same_sound v _ _ E) (in_map code _ _ M)))).
    - apply boxes_start in I as (? & Starts & E). now rewrite (starts_equivalent _ _ _ E), (is_other_sound _ _ Other M) in Starts. }
  destruct strict; [|exact (NoDup_incl_length (NoDup_nodup _ _) Fewer)].
  apply any_true in Strict as (x & X%Gained & H). destruct (as_single true x) as [t|] eqn:T; [|easy].
  assert (starts p (meaning v t) = true /\ any (same t) (pieces b) = true /\ any (same (Op (App Row) [Op (Join true) kept; t])) notes = true)
    as (Starts & Piece%a_piece & Absent%a_note).
  { destruct t as [|[[]| | | | | | |] [|? []]]; try easy. now apply both in H as [[]%both ?]. }
  apply (NoDup_incl_length (l := code (meaning v t) :: _)).
  - constructor; [|apply NoDup_nodup]. intros [_ []]%in_missing. apply X. apply (held_single _ v) in T. unfold held, codes_in in *.
    simpl in T. rewrite app_nil_r in T. rewrite T. now left.
  - apply incl_cons; [|exact Fewer]. apply in_missing. split; [|exact Absent]. apply Piece.
    destruct (meaning v t); [easy|]. apply boxes_node. auto.
Qed.
End Missing.

(** The members that start with a connective, without it, and the others. *)
Lemma division p l : exists under others,
  Permutation l (map (prefixed p) under ++ others) /\ forall a, In a others -> starts p a = false.
Proof.
  induction l as [|a l (under & others & P & Rest)]; [now exists [], []|]. destruct (starts p a) eqn:E.
  - apply starts_inv in E as [b ->]. exists (b :: under), others. split; [now apply perm_skip|exact Rest].
  - exists under, (a :: others). split; [now apply Permutation_cons_app|]. intros b [<-|]; auto.
Qed.
