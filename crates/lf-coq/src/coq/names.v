(** ** Substitution for names *)

Definition assignment := nat -> nat -> tree.
Definition agree (f g : assignment) := forall s n, f s n = g s n.
Definition well_sorted (f : assignment) := forall s n, has (f s n) (Names s).

(** This ignores binders, so it is for terms. *)
Fixpoint replace_names (f : assignment) t :=
  match t with Name s n => f s n | Node s l => Node s (map (replace_names f) l) end.
Definition shifted stock d : assignment := fun s n => Name s (if s =? stock then d + n else n).
Definition pushed stock a (f : assignment) : assignment :=
  fun s n => if s =? stock then match n with 0 => a | S n => f s n end else f s n.
Definition chain (f g : assignment) : assignment := fun s n => replace_names g (f s n).
Definition lifted f := pushed 0 (Name 0 0) (chain f (shifted 0 1)).
Definition binds s := match s with Binder _ => true | _ => false end.
Fixpoint substitute f t :=
  match t with Name s n => f s n | Node s l => Node s (map (substitute (if binds s then lifted f else f)) l) end.

Definition explicit stock d terms := fold_right (pushed stock) (shifted stock d) terms.
Fixpoint lifted_by k f := match k with 0 => f | S k => lifted (lifted_by k f) end.

(** The names of a stock that are free in a tree that stands under [k] binders. *)
Fixpoint free_names stock k t : list nat :=
  match t with
  | Name s n => if s =? stock then match s with 0 => if k <=? n then [n - k] else [] | _ => [n] end else []
  | Node s l => flat_map (free_names stock (if binds s then S k else k)) l
  end.

Lemma replace_agree f g t : agree f g -> replace_names f t = replace_names g t.
Proof. intros H. induction t using tree_induction; simpl; [apply H|f_equal; now apply map_ext_in]. Qed.

Lemma replace_chain f g t : replace_names g (replace_names f t) = replace_names (chain f g) t.
Proof. induction t using tree_induction; simpl; [easy|f_equal; rewrite map_map; now apply map_ext_in]. Qed.

Lemma lifted_agree f g : agree f g -> agree (lifted f) (lifted g).
Proof. intros H [|s] [|n]; cbn; unfold chain; now rewrite ?H. Qed.

Lemma substitute_agree t : forall f g, agree f g -> substitute f t = substitute g t.
Proof.
  induction t as [|s l IH] using tree_induction; intros f g H; simpl; [apply H|]. f_equal. apply map_ext_in.
  destruct (binds s); auto using lifted_agree.
Qed.

Lemma substitute_name t : forall f, agree f Name -> substitute f t = t.
Proof.
  induction t as [|s l IH] using tree_induction; intros f H; simpl; [apply H|]. f_equal. rewrite <- map_id.
  apply map_ext_in. intros a I. apply (IH a I). destruct (binds s); [|exact H].
  intros [|z] [|n]; cbn; unfold chain; now rewrite ?H.
Qed.

Lemma shifted_zero s : agree (shifted s 0) Name.
Proof. intros z n. unfold shifted. now destruct (z =? s). Qed.

(** On a term of some stock, all that matters is what happens to the names of that stock. *)
Lemma substitute_term t : forall s f g, has t (Names s) -> (forall n, f s n = g s n) -> substitute f t = replace_names g t.
Proof.
  assert (Leaf : forall s z n (f g : assignment), has (Name z n) (Names s) -> (forall n, f s n = g s n) -> f z n = g z n).
  { intros s z n f g ->%Nat.eqb_eq. auto. }
  enough (forall s f g, has t (Names s) \/ has t (Many false (Names s)) \/ has t Numbers ->
    (forall n, f s n = g s n) -> substitute f t = replace_names g t) by eauto.
  induction t as [z n|h l IH] using tree_induction; intros s f g [H|[H|H]] E; try easy; [simpl; eauto|..].
  - destruct (has_names _ _ H) as [[? [=]]|(-> & i & r & [= -> ->] & R)]. cbn [substitute replace_names binds]. f_equal.
    apply map_ext_in. intros a I. apply (IH a I 0); [|exact E]. destruct I as [<-|[<-|[]]]; [now do 2 right|].
    right. left. now apply has_collection.
  - apply has_many in H as (? & [= -> <-] & H). simpl. f_equal. apply map_ext_in. eauto.
  - now apply has_numbers in H as [? [= -> ->]].
Qed.

Lemma term_replace t s f : has t (Names s) -> substitute f t = replace_names f t.
Proof. intros H. now apply (substitute_term _ s). Qed.

Lemma other_stock t s f : has t (Names s) -> (forall n, f s n = Name s n) -> replace_names f t = t.
Proof. intros H E. rewrite <- (substitute_term t s Name f H); [now apply substitute_name|easy]. Qed.

Lemma has_replace t : forall c f, well_sorted f -> has t c -> has (replace_names f t) c.
Proof.
  induction t as [z n|s l IH] using tree_induction; intros c f F H.
  - destruct c; try easy; [apply has_anything|]. apply Nat.eqb_eq in H as ->. apply F.
  - apply has_node in H as (cs & I & H). apply has_node. exists cs. rewrite length_map. split; [exact I|].
    apply Forall2_left, (Forall2_weaken _ _ _ _ H). auto.
Qed.

Lemma shifted_sorted s d : well_sorted (shifted s d).
Proof. intros z n. apply Nat.eqb_refl. Qed.

Lemma pushed_sorted s a f : has a (Names s) -> well_sorted f -> well_sorted (pushed s a f).
Proof. intros A F z n. unfold pushed. destruct (Nat.eqb_spec z s) as [->|], n; auto. Qed.

Lemma chain_sorted f g : well_sorted f -> well_sorted g -> well_sorted (chain f g).
Proof. intros F G s n. now apply has_replace. Qed.

Lemma lifted_sorted f : well_sorted f -> well_sorted (lifted f).
Proof. intros F. now apply pushed_sorted, chain_sorted, shifted_sorted. Qed.

Lemma lifted_by_sorted k f : well_sorted f -> well_sorted (lifted_by k f).
Proof. induction k; simpl; auto using lifted_sorted. Qed.

Lemma explicit_sorted s d l : (forall a, In a l -> has a (Names s)) -> well_sorted (explicit s d l).
Proof. induction l; simpl; auto using shifted_sorted, pushed_sorted. Qed.

Lemma has_substitute t : forall c f, well_sorted f -> has t c -> has (substitute f t) c.
Proof.
  induction t as [z n|s l IH] using tree_induction; intros c f F H; [exact (has_replace (Name z n) _ _ F H)|].
  apply has_node in H as (cs & I & H). apply has_node. exists cs. rewrite length_map. split; [exact I|].
  apply Forall2_left, (Forall2_weaken _ _ _ _ H). destruct (binds s); auto using lifted_sorted.
Qed.

Lemma shift_lifted f t : replace_names (lifted f) (replace_names (shifted 0 1) t) = replace_names (shifted 0 1) (replace_names f t).
Proof. rewrite !replace_chain. apply replace_agree. now intros [|s] n. Qed.

Lemma lifted_chain f g : agree (chain (lifted f) (lifted g)) (lifted (chain f g)).
Proof. intros [|s] [|n]; try easy; apply shift_lifted. Qed.

Lemma substitute_chain t : forall f g, well_sorted f -> substitute g (substitute f t) = substitute (chain f g) t.
Proof.
  induction t as [z n|s l IH] using tree_induction; intros f g F; simpl; [exact (term_replace _ _ _ (F z n))|].
  f_equal. rewrite map_map. apply map_ext_in. intros a I. destruct (binds s); rewrite IH; auto using lifted_sorted.
  apply substitute_agree, lifted_chain.
Qed.

Lemma lifted_by_agree k f g : agree f g -> agree (lifted_by k f) (lifted_by k g).
Proof. induction k; simpl; auto using lifted_agree. Qed.

Lemma lifted_by_chain k f g : agree (chain (lifted_by k f) (lifted_by k g)) (lifted_by k (chain f g)).
Proof. induction k; [easy|]. intros s n. simpl. rewrite lifted_chain. now apply lifted_agree. Qed.

Lemma lifted_by_name k f : agree f Name -> agree (lifted_by k f) Name.
Proof. intros H. induction k as [|k IH]; [exact H|]. intros [|z] [|n]; cbn; unfold chain; now rewrite ?IH. Qed.

Lemma explicit_other s d l z n : z <> s -> explicit s d l z n = Name z n.
Proof. intros N%Nat.eqb_neq. induction l; simpl; unfold shifted, pushed; now rewrite N. Qed.

Lemma explicit_own s d l n : explicit s d l s n = nth n l (Name s (d + (n - length l))).
Proof.
  revert n. induction l; intros [|n]; simpl; unfold shifted, pushed; rewrite Nat.eqb_refl; auto.
Qed.

Lemma lifted_explicit d l : agree (lifted (explicit 0 d l)) (explicit 0 (S d) (Name 0 0 :: map (replace_names (shifted 0 1)) l)).
Proof.
  intros [|s] n; [|change (lifted ?f (S s) n) with (replace_names (shifted 0 1) (f (S s) n)); now rewrite !explicit_other].
  destruct n; [easy|]. change (lifted ?f 0 (S n)) with (replace_names (shifted 0 1) (f 0 n)).
  rewrite !explicit_own. cbn [nth length]. rewrite length_map. symmetry. exact (map_nth (replace_names (shifted 0 1)) l (Name 0 _) n).
Qed.

Lemma lifted_other s d l : s <> 0 -> well_sorted (explicit s d l) -> agree (lifted (explicit s d l)) (explicit s d l).
Proof.
  intros N F [|z] n; [destruct n; cbn; unfold chain; now rewrite !explicit_other by auto|].
  now apply (other_stock _ _ _ (F (S z) n)).
Qed.

Lemma explicit_chain s e l d r :
  agree (chain (explicit s e l) (explicit s d r))
    (explicit s (d + (e - length r)) (map (replace_names (explicit s d r)) l ++ skipn e r)).
Proof.
  intros z n. unfold chain. destruct (Nat.eq_dec z s) as [->|N]; [|repeat (rewrite explicit_other by exact N; simpl); easy].
  revert n. induction l as [|a l IH]; intros n; simpl.
  - rewrite Nat.eqb_refl, !explicit_own. revert e. induction r as [|b r IH]; intros [|e]; simpl; auto;
      destruct n; try reflexivity; f_equal; try lia; f_equal; lia.
  - unfold pushed. rewrite Nat.eqb_refl. destruct n; auto.
Qed.

Lemma explicit_swap s d l z e r : s <> z -> well_sorted (explicit s d l) -> well_sorted (explicit z e r) ->
  agree (chain (explicit z e r) (explicit s d l)) (chain (explicit s d l) (explicit z e r)).
Proof.
  intros N F G y n. unfold chain. destruct (Nat.eq_dec y s) as [->|M].
  - rewrite (explicit_other z), (other_stock _ _ _ (F s n)); auto using explicit_other.
  - rewrite (explicit_other s d l y), (other_stock _ _ _ (G y n)); auto using explicit_other.
Qed.

(** A substitution passes through [A(t)]. *)
Lemma explicit_natural f d j l :
  agree (chain (explicit 0 d l) (lifted_by (d + j) f))
    (chain (lifted_by (length l + j) f) (explicit 0 d (map (replace_names (lifted_by (d + j) f)) l))).
Proof.
  induction l as [|a l IH]; simpl.
  - induction d as [|d IH]; intros s n; unfold chain in *.
    + rewrite shifted_zero, (replace_agree _ _ _ (shifted_zero 0)). simpl. generalize (lifted_by j f s n).
      induction t using tree_induction; simpl; [easy|]. f_equal. rewrite <- (map_id l) at 1. now apply map_ext_in.
    + transitivity (replace_names (shifted 0 1) (replace_names (lifted_by (d + j) f) (shifted 0 d s n))); [now destruct s|].
      rewrite IH, replace_chain. apply replace_agree. now intros [|].
  - assert (Skips : forall b g t, replace_names (pushed 0 b g) (replace_names (shifted 0 1) t) = replace_names g t).
    { intros b g t. rewrite replace_chain. apply replace_agree. now intros [|]. }
    intros [|s] [|n]; [easy|..]; unfold chain at 2; cbn [lifted pushed Nat.eqb]; unfold chain at 2; rewrite Skips; apply IH.
Qed.

Lemma substitute_free t : forall k f g, (forall s n, In n (free_names s k t) -> f s n = g s n) ->
  substitute (lifted_by k f) t = substitute (lifted_by k g) t.
Proof.
  induction t as [s n|s l IH] using tree_induction; intros k f g H; simpl.
  - specialize (H s). simpl in H. rewrite Nat.eqb_refl in H. revert n H.
    induction k as [|k IH]; intros n H; [apply H; destruct s; simpl; lia|].
    destruct s, n; try easy; cbn; unfold chain; f_equal; apply IH, H.
  - f_equal. apply map_ext_in. intros a I. simpl in H.
    destruct (binds s); [apply (IH a I (S k))|apply (IH a I)]; intros z n ?; apply H, in_flat_map; eauto.
Qed.

Lemma replace_equivalent f a : forall b, a == b -> replace_names f a == replace_names f b.
Proof.
  induction a as [|s l IH] using tree_induction; intros b; [now intros ->%name_inv|].
  intros (r & -> & H)%node_inv. apply node_iff, (alike_map _ _ _ _ _ H). auto.
Qed.

Lemma substitute_equivalent a : forall b f g, (forall s n, f s n == g s n) -> a == b -> substitute f a == substitute g b.
Proof.
  induction a as [|s l IH] using tree_induction; intros b f g E; [intros ->%name_inv; apply E|].
  intros (r & -> & H)%node_inv. apply node_iff, (alike_map _ _ _ _ _ H). intros x y I. apply (IH x I).
  destruct (binds s); [|exact E]. intros [|z] [|n]; try easy; apply replace_equivalent, E.
Qed.

Lemma explicit_equivalent s d l r : Forall2 equivalent l r -> forall z n, explicit s d l z n == explicit s d r z n.
Proof. induction 1; intros z n; [easy|]. simpl. unfold pushed. destruct (z =? s), n; auto. Qed.

(** What a name becomes is a name or a call, which the other operations leave alone. *)
Ltac name_or_call F s n := destruct (has_names _ _ (F s n)) as [[? ->]|(_ & ? & ? & -> & _)].

Lemma substitute_mirror t : forall f, well_sorted f -> substitute f (mirror t) = mirror (substitute f t).
Proof.
  induction t as [s n|s l IH] using tree_induction; intros f F; simpl; [now name_or_call F s n|].
  destruct s; try easy; simpl; f_equal; rewrite !map_map; apply map_ext_in; auto using lifted_sorted.
Qed.
