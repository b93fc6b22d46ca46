(** ** An equation between two bags, or two rows *)

Section Collections.
Context (k : bool).
Notation whole l := (Old (Op (Join k) l)).
Notation nothing := (joined k []).
Notation some := (Many k Anything).

Definition as_single t :=
  match t with Op o [u] => if same_operator o (App (Collection k)) then Some u else None | _ => None end.
Definition is_single t := if as_single t then true else false.

(** An item with one member for each member of a [source]: a connective on it, or always the same. *)
Definition image := ((positive + schema) * schema)%type.
Definition as_image t : option image :=
  match t with
  | Op (Each j p) [source] => if Bool.eqb j k then Some (inl p, source) else None
  | Op (Copies j) [u; source] => if Bool.eqb j k then Some (inr u, source) else None
  | _ => None
  end.
Definition source_kind (f : positive + schema) := if f then k else true.
Definition on_all (f : positive + schema) t :=
  match f with inl p => Make (Each k p) [t] | inr u => Make (Copies k) [Old u; t] end.
Definition on_one (f : positive + schema) t := match f with inl p => Make (App (Connective p)) [t] | inr u => Old u end.
Definition source_is '((f, source) : image) l := Equal (Old (Op (Join (source_kind f)) [source])) (joined (source_kind f) l).
Definition counts := Many true (Many true Nothing).

Definition two_images (a b : image) : list alternative :=
  let neither := ([], [source_is a []; source_is b []]) in
  match a, b with
  | (inl p, _), (inl q, y) => if Pos.eqb p q then only [source_is a [Old y]] else [neither]
  | (inl p, _), (inr u, n) =>
      [neither; ([Anything], [Equal (on_one (inl p) (New 0)) (Old u); source_is a [Make (Copies k) [New 0; Old n]]])]
  | (inr t, n), (inr u, m) =>
      if fits n counts &&& fits m counts then [neither; ([], [Equal (Old t) (Old u); source_is a [Old m]])] else only []
  | _, _ => only []
  end.

Definition image_against (a : image) r : list alternative :=
  let f := fst a in
  match r with
  | [] => only [source_is a []]
  | [y] =>
      match as_single y, as_image y with
      | Some u, _ => [([Anything], [source_is a [single (source_kind f) (New 0)]; Equal (on_one f (New 0)) (Old u)])]
      | _, Some b => if f then two_images a b else two_images b a
      | _, _ => only []
      end
  | y :: r =>
      let part := Many (source_kind f) Anything in
      [([part; part],
        [source_is a [New 0; New 1]; Equal (on_all f (New 0)) (whole [y]); Equal (on_all f (New 1)) (whole r)])]
  end.

(** [t] is a member of [y], which [r] follows. *)
Definition placed t l '(y, r) : alternative :=
  match as_single y with
  | Some u => ([], [Equal (Old t) (Old u); Equal (whole l) (whole r)])
  | None => ([some], [Equal (whole [y]) (joined k [single k (Old t); New 0]); Equal (whole l) (joined k [New 0; whole r])])
  end.

Definition member_against t l r : list alternative :=
  if k then map (placed t l) (picks r) else
  match r with
  | [] => []
  | y :: r => [placed t l (y, r); ([], [Equal (whole [y]) nothing; Equal (joined k [single k (Old t); whole l]) (whole r)])]
  end.

Definition shared x l y r : list alternative :=
  let is u a b := Equal (whole u) (joined k [a; b]) in
  if k then [([some; some; some; some], [is [x] (New 0) (New 1); is [y] (New 0) (New 2); is l (New 2) (New 3); is r (New 1) (New 3)])]
  else [([some], [is [x] (whole [y]) (New 0); is r (New 0) (whole l)]); ([some], [is [y] (whole [x]) (New 0); is l (New 0) (whole r)])].

Definition lone_image l := match l with [x] => as_image x | _ => None end.
Definition a_member l :=
  match (if k then extract is_single l else match l with x :: l => Some (x, l) | [] => None end) with
  | Some (x, l) => match as_single x with Some t => Some (t, l) | None => None end
  | None => None
  end.
Definition emptied l := only (map (fun x => Equal (whole [x]) nothing) l).

Definition collections l r : list alternative :=
  match lone_image l, lone_image r, a_member l, a_member r, l, r with
  | Some a, _, _, _, _, _ => image_against a r
  | _, Some b, _, _, _, _ => image_against b l
  | _, _, Some (t, l), _, _, _ => member_against t l r
  | _, _, _, Some (t, r), _, _ => member_against t r l
  | _, _, _, _, [], other | _, _, _, _, other, [] => emptied other
  | _, _, _, _, x :: l, y :: r => shared x l y r
  end.

Context (v : valuation) (V : typed v).

Definition held l := flat_map (members_of k) (map (meaning v) l).
Definition mapping (f : positive + schema) := match f with inl p => prefixed p | inr u => fun _ => meaning v u end.
Definition source (a : image) := members_of (source_kind (fst a)) (meaning v (snd a)).

Lemma held_cons x l : held (x :: l) = held [x] ++ held l.
Proof. unfold held. simpl. now rewrite app_nil_r. Qed.

Lemma held_single x t : as_single x = Some t -> held [x] = [meaning v t].
Proof.
  destruct x as [|o [|u []]]; try easy. simpl. destruct (same_operator _ _) eqn:E; [|easy].
  apply same_operator_eq in E as ->. intros [= ->]. unfold held. simpl. now rewrite eqb_reflx.
Qed.

Lemma held_image x a : as_image x = Some a -> held [x] = map (mapping (fst a)) (source a).
Proof.
  destruct x as [|[| | |j p|j| | |] [|t [|u []]]]; try easy; simpl; (destruct (Bool.eqb j k) eqn:E; [|easy]);
    apply eqb_prop in E as ->; intros [= <-]; unfold held; simpl; now rewrite eqb_reflx, app_nil_r.
Qed.

Lemma source_is_sound a new l : alike (source_kind (fst a)) (source a) (flat_map (members_of (source_kind (fst a))) (map (filled v new) l)) ->
  satisfied (filled v new) (source_is a l).
Proof. destruct a. intros H. apply node_iff. simpl. now rewrite app_nil_r. Qed.

(** Turns an equation between collections into one between their members. *)
Ltac as_members :=
  apply node_iff; cbn [is_bag flat_map]; rewrite ?members_join, ?members_collection, ?app_nil_r.

Lemma one_of_image {X} (f : X -> tree) j l r x : alike j (map f (x :: l)) r -> exists b, In b r /\ f x == b.
Proof. intros H. apply (alike_in _ _ _ _ H). now left. Qed.

Lemma alike_split (f : tree -> tree) l a b : alike k (map f l) (a ++ b) ->
  exists la lb, arranged k l (la ++ lb) /\ alike k (map f la) a /\ alike k (map f lb) b.
Proof.
  unfold alike. rewrite map_map, map_app. intros (m & E & A)%(@symmetry _ (arranged k) _)%arranged_image.
  apply eq_sym, map_eq_app in E as (la & lb & -> & <- & <-). exists la, lb. now rewrite !map_map.
Qed.

Lemma alike_under p j l r : alike j (map (prefixed p) l) (map (prefixed p) r) -> alike j l r.
Proof.
  assert (Inner : forall l, map (fun a => match a with Node _ [b] => b | _ => a end) (map (prefixed p) l) = l).
  { intros m. rewrite map_map. apply map_id. }
  intros H. rewrite <- (Inner l), <- (Inner r). apply (alike_map _ _ _ _ _ H).
  intros ? ? (a & <- & _)%in_map_iff (m & -> & E%in_order)%node_inv. inversion_clear E as [|? ? ? ? ? Rest]. now inversion Rest.
Qed.

Lemma two_images_sound a b : alike k (map (mapping (fst a)) (source a)) (map (mapping (fst b)) (source b)) -> possible v (two_images a b).
Proof.
  intros H. pose proof (alike_length _ _ _ H) as Count. rewrite !length_map in Count.
  assert (Neither : source a = [] -> applies v ([], [source_is a []; source_is b []])).
  { intros E. exists []. repeat split; [constructor|apply source_is_sound; now rewrite E|apply source_is_sound].
    rewrite E in Count. now destruct (source b). }
  destruct a as [[p|t] x], b as [[q|u] y]; cbn [two_images]; try now apply only_sound.
  - destruct (Pos.eqb_spec p q) as [<-|N].
    + apply only_sound. split; [|easy]. apply source_is_sound. simpl. rewrite app_nil_r. exact (alike_under _ _ _ _ H).
    + left. apply Neither. destruct (source (inl p, x)); [easy|].
      now destruct (one_of_image _ _ _ _ _ H) as (? & (? & <- & _)%in_map_iff & [[= ?] _]%equivalent_iff).
  - destruct (source (inl p, x)) as [|z l] eqn:E; [left; now apply Neither|right; left].
    destruct (one_of_image _ _ _ _ _ H) as (? & (? & <- & _)%in_map_iff & Z). exists [z].
    repeat split; [repeat constructor; apply has_anything|exact Z|]. apply source_is_sound. simpl.
    rewrite eqb_reflx, app_nil_r, E. apply (alike_under p). rewrite H, map_map. apply pairwise_alike, Forall2_both. now intros.
  - destruct (fits x counts &&& fits y counts) eqn:E; [|now apply only_sound].
    apply both in E as [X%(fits_sound v _ _ V) Y%(fits_sound v _ _ V)].
    assert (Units : forall n, has n counts -> members_of true n = repeat empty (length (members_of true n))).
    { intros n N. rewrite <- map_constant, <- (map_id (members_of true n)) at 1. apply map_ext_in.
      intros a ([|z] & -> & All)%(has_members _ _ _ _ N)%has_many; [easy|]. now destruct (has_nothing z (All z (or_introl eq_refl))). }
    destruct (source (inr t, x)) as [|z l] eqn:E; [left; now apply Neither|right; left].
    destruct (one_of_image _ _ _ _ _ H) as (? & (? & <- & _)%in_map_iff & Z). exists [].
    repeat split; [constructor|exact Z|]. apply source_is_sound. rewrite <- E in Count. unfold source in *. simpl in *.
    now rewrite app_nil_r, (Units _ X), (Units _ Y), Count.
Qed.

Lemma image_against_sound a r : alike k (map (mapping (fst a)) (source a)) (held r) -> possible v (image_against a r).
Proof.
  intros H. destruct r as [|y [|z r]]; cbn [image_against].
  - apply only_sound. split; [|easy]. apply source_is_sound. now rewrite (map_eq_nil _ _ (alike_nil _ _ H)).
  - destruct (as_single y) as [u|] eqn:U; [|destruct (as_image y) as [b|] eqn:B; [|now apply only_sound]].
    + rewrite (held_single _ _ U) in H. destruct (source a) as [|z []] eqn:E; try discriminate (alike_length _ _ _ H).
      left. exists [z]. repeat split; [repeat constructor; apply has_anything| |].
      * apply source_is_sound. rewrite E. simpl. now rewrite eqb_reflx.
      * apply (alike_cancel _ _ _ [] []) in H. now destruct (fst a).
    + rewrite (held_image _ _ B) in H. destruct (fst a) eqn:F; rewrite <- F in H; now apply two_images_sound.
  - rewrite held_cons in H. apply alike_split in H as (la & lb & A & Y & R). set (j := source_kind (fst a)).
    assert (On : forall l new t, filled v new t = Node (Collection j) l ->
      filled v new (on_all (fst a) t) = Node (Collection k) (map (mapping (fst a)) l)).
    { intros l new t E. unfold j in E. destruct (fst a); cbn [on_all filled map operate nth]; now rewrite E, members_collection. }
    left. exists [Node (Collection j) la; Node (Collection j) lb]. split; [repeat constructor; apply has_some|]. repeat split.
    + apply source_is_sound. cbn [map filled nth flat_map]. fold j. rewrite !members_collection, app_nil_r. apply arranged_alike.
      unfold j. destruct (fst a); [exact A|exact (arranged_perm _ _ _ A)].
    + cbn [satisfied]. rewrite (On la) by easy. apply node_iff, Y.
    + cbn [satisfied]. rewrite (On lb) by easy. apply node_iff, R.
Qed.

Lemma placed_sound t l y r a rest : meaning v t == a -> alike k (held [y]) (a :: rest) -> alike k (held l) (rest ++ held r) ->
  applies v (placed t l (y, r)).
Proof.
  intros A Y L. unfold placed. destruct (as_single y) as [u|] eqn:U.
  - rewrite (held_single _ _ U) in Y. destruct rest; [|discriminate (alike_length _ _ _ Y)].
    taking (@nil tree); [|apply node_iff, L]. now rewrite (alike_cancel _ _ _ [] [] Y).
  - taking [Node (Collection k) rest]; [|as_members; exact L]. apply node_iff. etransitivity; [exact Y|].
    cbn [flat_map]. rewrite !members_collection, app_nil_r. now apply alike_cons.
Qed.

Lemma member_against_sound t l r : alike k (meaning v t :: held l) (held r) -> possible v (member_against t l r).
Proof.
  intros H. unfold member_against. generalize placed_sound held_cons. unfold held in *. destruct k eqn:K; intros Placed Cons.
  - destruct (alike_in _ _ _ _ H (or_introl eq_refl)) as (a & (? & (y & <- & Y)%in_map_iff & I)%in_flat_map & A).
    apply picks_complete in Y as [others Y], I as [rest I%picks_sound]. apply (possible_map _ _ _ _ Y).
    apply (Placed _ _ _ _ a rest A); [cbn [map flat_map]; rewrite app_nil_r; now apply arranged_alike|].
    apply picks_sound, (Permutation_map (meaning v)), (Permutation_flat_map (members_of true)) in Y. simpl in Y. rewrite I in Y.
    rewrite (arranged_alike true _ _ Y) in H. unfold alike in H. simpl in H. rewrite A in H. exact (Permutation_cons_inv H).
  - destruct r as [|y r]; [discriminate H|]. rewrite Cons in H. destruct (flat_map _ (map _ [y])) as [|a rest] eqn:E.
    + right. left. exists []. repeat split; [constructor|..]; apply node_iff; [exact (f_equal (map code) E)|]. simpl. now rewrite app_nil_r.
    + left. injection H as A L. apply (Placed _ _ _ _ a rest A); [now rewrite E|exact L].
Qed.

Lemma shared_sound x l y r : alike k (held [x] ++ held l) (held [y] ++ held r) -> possible v (shared x l y r).
Proof.
  intros (? & (a & b & A & B & ->)%Forall2_app_inv_l & P)%alike_inv.
  apply (pairwise_alike k) in A, B. unfold shared, held in *. destruct k.
  - destruct (refinement _ _ _ _ P) as (p & q & s & t & ?). left. taking [Node Bag p; Node Bag q; Node Bag s; Node Bag t].
    all: apply node_iff; try (etransitivity; [first [exact A|exact B]|]); apply arranged_alike; simpl in *; rewrite ?app_nil_r in *; tauto.
  - apply app_eq_app in P as (z & [[Y ->]|[-> R]]); [right|]; left; taking [Node Row z]; apply node_iff; simpl in *; rewrite ?app_nil_r in *.
    + now rewrite Y, !map_app, A.
    + exact B.
    + exact A.
    + now rewrite R, !map_app, B.
Qed.

Lemma emptied_sound l : alike k (held l) [] -> possible v (emptied l).
Proof.
  intros H%alike_nil. apply only_sound. induction l as [|x l IH]; [easy|]. rewrite held_cons in H. apply app_eq_nil in H as [X L].
  split; [|auto]. apply node_iff. change (alike k (held [x]) []). now rewrite X.
Qed.

Lemma collections_sound l r : alike k (held l) (held r) -> possible v (collections l r).
Proof.
  assert (Image : forall l a, lone_image l = Some a -> held l = map (mapping (fst a)) (source a)).
  { intros [|x []]; try easy. apply held_image. }
  assert (Single : forall l t rest, a_member l = Some (t, rest) -> alike k (held l) (meaning v t :: held rest)).
  { clear. intros l t rest H. unfold a_member in H. passed H E. destruct p as [x others]. passed H X. injection H as -> ->.
    change (?a :: ?b) with ([a] ++ b). rewrite <- (held_single _ _ X), <- held_cons. apply arranged_alike. unfold held.
    destruct k; [apply Permutation_flat_map, Permutation_map, (extract_sound _ _ _ _ E)|]. destruct l; now inversion E. }
  intros H. unfold collections. destruct (lone_image l) eqn:E; [apply image_against_sound; now rewrite <- (Image _ _ E)|clear E].
  destruct (lone_image r) eqn:E; [apply image_against_sound; now rewrite <- (Image _ _ E)|clear E].
  destruct (a_member l) as [[]|] eqn:E; [apply member_against_sound; now rewrite <- (Single _ _ _ E)|clear E].
  destruct (a_member r) as [[]|] eqn:E; [apply member_against_sound; now rewrite <- (Single _ _ _ E)|clear E].
  destruct l, r; try now apply emptied_sound. apply shared_sound. now rewrite <- !held_cons.
Qed.
End Collections.
