(** ** Measures: lists of components, each a multiset of numbers. A number is a multiset of one. *)

(** The items that only the first list has, and those that only the second has. *)
Fixpoint differences (new old : list schema) :=
  match new with
  | [] => ([], old)
  | x :: new =>
      match extract (same x) old with
      | Some (_, old) => differences new old
      | None => let (gained, lost) := differences new old in (x :: gained, lost)
      end
  end.

Lemma differences_sound (f : schema -> list nat) new : (forall x y, same x y = true -> Permutation (f x) (f y)) -> forall old, exists common,
  Permutation (flat_map f new) (common ++ flat_map f (fst (differences new old))) /\
  Permutation (flat_map f old) (common ++ flat_map f (snd (differences new old))).
Proof.
  intros Same. induction new as [|x new IH]; intros old; [now exists []|]. cbn [differences].
  destruct (extract _ _) as [[y rest]|] eqn:E.
  - apply extract_sound in E as [E%Same P]. destruct (IH rest) as (common & New & Old). exists (f x ++ common).
    rewrite (Permutation_flat_map f P). simpl. now rewrite <- !app_assoc, <- New, <- Old, E.
  - destruct (IH old) as (common & New & Old). destruct (differences new old). exists common.
    split; [|exact Old]. simpl in *. rewrite New. apply Permutation_app_swap_app.
Qed.

Section Measures.
Context (w : positive -> nat).

Definition weights t := map (weight w) (members_of true t).
Definition value k t (hs : list nat) :=
  match k with
  | Weight => [weight w t]
  | Length k => [length (members_of k t)]
  | Rank n => [n]
  | Heights => [list_sum hs]
  | Weights => weights t
  | Missing p => [length (missing p t)]
  end.
Fixpoint values scale sizes hs :=
  match scale with [] => [] | k :: scale => value k (hd empty sizes) hs :: values scale (tl sizes) hs end.

Lemma value_equivalent k hs a b : a == b -> Permutation (value k a hs) (value k b hs).
Proof.
  intros E. destruct k as [|k| | | |]; simpl; try easy.
  - now rewrite (weight_equivalent _ _ _ E).
  - now rewrite (alike_length _ _ _ (members_alike k _ _ E)).
  - apply (alike_values _ _ _ _ _ (members_alike true _ _ E)). auto using weight_equivalent.
  - now rewrite (missing_equivalent _ _ _ E).
Qed.

Lemma values_equivalent scale hs : forall l r, Forall2 equivalent l r -> Forall2 (@Permutation nat) (values scale l hs) (values scale r hs).
Proof. induction scale as [|k scale IH]; intros l r H; constructor; [apply value_equivalent|apply IH]; destruct H; now try constructor. Qed.

Lemma values_length scale hs : forall sizes, length (values scale sizes hs) = length scale.
Proof. induction scale; simpl; auto. Qed.

(** A context under a prefix, and what the prefix weighs. *)
Fixpoint unprefixed t :=
  match t with Op (Each true p) [u] => let (n, u) := unprefixed u in (S (extra w p) + n, u) | _ => (0, t) end.

(** Whether each member of [x] has a heavier one in [y]. *)
Definition is_lighter x y :=
  match x, as_single true y with
  | (Op (App Bag) [t] | Op (Copies true) (t :: _)), Some u => at_most 1 (weigh w t) (weigh w u)
  | _, _ => (fst (unprefixed x) <? fst (unprefixed y)) &&& same (snd (unprefixed x)) (snd (unprefixed y))
  end.
Definition weighs_less (strict : bool) new old :=
  let (gained, lost) := differences (items true new) (items true old) in
  every (fun x => any (is_lighter x) lost) gained &&& (negb strict ||| any (is_single true) lost).

Definition as_polynomial k t :=
  match k with Weight => Some (weigh w t) | Length k => Some (tally k t) | Rank n => Some (n, []) | _ => None end.

Context (heights : bool -> bool) (notes : list schema).

Definition compares strict k new l old :=
  match k, l with
  | Heights, Heights => heights strict
  | Weights, Weights => weighs_less strict new old
  | Missing p, Missing q => Pos.eqb p q &&& misses_fewer p strict notes new old
  | _, _ =>
      match as_polynomial k new, as_polynomial l old with
      | Some p, Some q => at_most (Nat.b2n strict) p q
      | _, _ => false
      end
  end.

Fixpoint descends scale new old_scale old :=
  match scale, old_scale with
  | k :: scale, l :: old_scale =>
      let compares strict := compares strict k (hd (nil_of true) new) l (hd (nil_of true) old) in
      if compares true then Nat.eqb (length scale) (length old_scale)
      else compares false &&& descends scale (tl new) old_scale (tl old)
  | _, _ => false
  end.

Context (v : valuation) (V : typed v).

Lemma unprefixed_sound t : weights (meaning v t) = map (plus (fst (unprefixed t))) (weights (meaning v (snd (unprefixed t)))).
Proof.
  induction t as [|[| | |[] p| | | |] l IH] using schema_induction; try (symmetry; apply map_id).
  destruct l as [|u []]; try (symmetry; apply map_id). specialize (IH u (or_introl eq_refl)). cbn [unprefixed].
  destruct (unprefixed u) as [n base]. transitivity (map (plus (S (extra w p))) (weights (meaning v u))).
  - unfold weights. simpl. rewrite !map_map. apply map_ext. simpl. lia.
  - rewrite IH, map_map. apply map_ext. simpl. lia.
Qed.

Lemma single_weight x t : as_single true x = Some t -> weights (meaning v x) = [weight w (meaning v t)].
Proof. intros H%(held_single _ v). unfold held, weights in *. simpl in H. rewrite app_nil_r in H. now rewrite H. Qed.

Lemma is_lighter_sound x y a : is_lighter x y = true -> In a (weights (meaning v x)) -> exists b, In b (weights (meaning v y)) /\ a < b.
Proof.
  intros H A. assert (Prefix : (fst (unprefixed x) <? fst (unprefixed y)) &&& same (snd (unprefixed x)) (snd (unprefixed y)) = true ->
    exists b, In b (weights (meaning v y)) /\ a < b).
  { intros [L%Nat.ltb_lt E%(same_sound v)%(value_equivalent Weights [])]%both. rewrite unprefixed_sound in A |- *.
    apply in_map_iff in A as (n & <- & I%(Permutation_in _ E)). eexists. split; [exact (in_map _ _ _ I)|lia]. }
  unfold is_lighter in H. destruct (as_single true y) as [u|] eqn:U.
  2: now destruct x as [|[[[]| | | | | | |]| | | |[]| | |] [|? []]]; auto.
  assert (Lighter : forall t, at_most 1 (weigh w t) (weigh w u) = true -> a = weight w (meaning v t) -> exists b, In b (weights (meaning v y)) /\ a < b).
  { intros t L%(at_most_sound w v) ->. rewrite !of_weigh in L by exact V. rewrite (single_weight _ _ U). eexists. split; [now left|exact L]. }
  destruct x as [|[[[]| | | | | | |]| | | |[]| | |] [|t l]]; auto.
  - destruct l; [|auto]. destruct A as [<-|[]]. eauto.
  - apply in_map_iff in A as (? & <- & (? & <- & _)%in_map_iff). eauto.
Qed.

Lemma weighs_less_sound strict new old : weighs_less strict new old = true -> no_more strict (weights (meaning v new)) (weights (meaning v old)).
Proof.
  assert (Items : forall t, weights (meaning v t) = flat_map (fun x => weights (meaning v x)) (items true t)).
  { intros [|[| |[]| | | | |] l]; try (symmetry; apply app_nil_r). unfold weights. simpl. now rewrite map_flat_map, flat_map_map. }
  unfold weighs_less. rewrite (Items new), (Items old).
  destruct (differences_sound (fun x => weights (meaning v x)) (items true new)
    (fun x y E => value_equivalent Weights [] _ _ (same_sound v x y E)) (items true old)) as (common & New & Old).
  destruct (differences _ _) as [gained lost]. intros [Lighter Strict]%both. apply (no_more_replaced _ _ _ _ _ _ New Old); cbn [fst snd].
  - intros -> E. apply any_true in Strict as (x & I & H). unfold is_single in H. passed H T.
    apply (@in_nil _ (weight w (meaning v s))). rewrite <- E. apply in_flat_map. exists x. rewrite (single_weight _ _ T). simpl. auto.
  - intros a (x & (y & Y & H)%(every_true _ _ Lighter)%any_true & I)%in_flat_map.
    destruct (is_lighter_sound _ _ _ H I) as (b & ? & ?). exists b. split; [apply in_flat_map; eauto|assumption].
Qed.

Lemma as_polynomial_sound k t p hs : as_polynomial k t = Some p -> value k (meaning v t) hs = [of_polynomial w v p].
Proof. destruct k; try discriminate; intros [= <-]; simpl; f_equal; [now rewrite of_weigh|now rewrite of_tally|apply plus_n_O]. Qed.

Context (ns hs : list nat).
Context (heights_sound : forall strict, heights strict = true -> Nat.b2n strict + list_sum ns <= list_sum hs).
Context (Notes : Forall is_true_note (map (meaning v) notes)).

Lemma compares_sound strict k new l old : compares strict k new l old = true ->
  no_more strict (value k (meaning v new) ns) (value l (meaning v old) hs).
Proof.
  intros H. destruct k, l; cbn [compares] in H;
    try (passed H P; passed H Q; rewrite (as_polynomial_sound _ _ _ _ P), (as_polynomial_sound _ _ _ _ Q);
      exact (no_more_number _ _ _ (at_most_sound w v _ _ _ H))).
  - now apply no_more_number, heights_sound.
  - now apply weighs_less_sound.
  - apply both in H as [<-%Peqb_true_eq H]. exact (no_more_number _ _ _ (misses_fewer_sound _ v V _ Notes _ _ _ H)).
Qed.

Lemma descends_sound scale : forall new old_scale old, descends scale new old_scale old = true ->
  below (values scale (map (meaning v) new) ns) (values old_scale (map (meaning v) old) hs).
Proof.
  assert (Head : forall l, hd empty (map (meaning v) l) = meaning v (hd (nil_of true) l)) by now intros [].
  assert (Tail : forall l, tl (map (meaning v) l) = map (meaning v) (tl l)) by now intros [].
  induction scale as [|k scale IH]; intros new [|l old_scale] old H; try discriminate H.
  cbn [descends] in H. cbn [values]. rewrite !Head, !Tail.
  passed H E; [left|clear E; passed H E; right]; (split; [now apply compares_sound|]); [|now apply IH].
  rewrite !values_length. now apply Nat.eqb_eq.
Qed.
End Measures.
