(** ** Constraints on schemas, and the alternatives into which one is split *)

Inductive constraint (X : Type) := Equal (l r : X) | Differ (l r : X) | Member (t : X) (c : class).
Arguments Equal {X}. Arguments Differ {X}. Arguments Member {X}.

Definition map_constraint {X Y} (f : X -> Y) e :=
  match e with Equal l r => Equal (f l) (f r) | Differ l r => Differ (f l) (f r) | Member t c => Member (f t) c end.
Definition sides {X} (e : constraint X) := match e with Equal l r | Differ l r => [l; r] | Member t _ => [t] end.
Definition satisfied {X} (f : X -> tree) e :=
  match e with Equal l r => f l == f r | Differ l r => ~ f l == f r | Member t c => has (f t) c end.

Lemma satisfied_map {X Y} (f : X -> tree) (g : Y -> tree) h e :
  (forall t, In t (sides e) -> f t == g (h t)) -> satisfied f e -> satisfied g (map_constraint h e).
Proof. destruct e; simpl; intros H; [now rewrite <- !H by auto..|apply has_equivalent; auto]. Qed.

(** A schema over some old schemas and some new variables. *)
Inductive template := Old (t : schema) | New (i : nat) | Make (o : operator) (l : list template).
Fixpoint filled v new t :=
  match t with Old t => meaning v t | New i => nth i new empty | Make o l => operate o (map (filled v new) l) end.

(** The classes of the new variables, and what holds of them. *)
Definition alternative := (list class * list (constraint template))%type.
Fixpoint all_of {X} (P : X -> Prop) l := match l with [] => True | x :: l => P x /\ all_of P l end.
Definition applies v (a : alternative) := exists new, Forall2 has new (fst a) /\ all_of (satisfied (filled v new)) (snd a).
Definition possible v l := Exists (applies v) l.

Lemma all_of_iff {X} (P : X -> Prop) l : all_of P l <-> forall x, In x l -> P x.
Proof. rewrite <- Forall_forall. induction l; simpl; split; inversion 1; constructor; tauto. Qed.

Definition only (l : list (constraint template)) : list alternative := [([], l)].

Lemma only_sound v l : all_of (satisfied (filled v [])) l -> possible v (only l).
Proof. intros H. left. exists []. now split; [constructor|]. Qed.

Lemma possible_map {X} v (f : X -> alternative) l x : In x l -> applies v (f x) -> possible v (map f l).
Proof. intros I A. apply Exists_exists. eauto using in_map. Qed.

Definition single k t := Make (App (Collection k)) [t].
Definition joined k l := Make (Join k) l.

Lemma has_some k l : has (Node (Collection k) l) (Many k Anything).
Proof. apply has_collection. auto using has_anything. Qed.

(** Gives values to the new variables of an alternative, and leaves its constraints. *)
Ltac taking values :=
  exists values; split; [cbn [fst]; repeat (constructor; [auto using has_some, has_anything|]); try constructor|];
  cbn [snd all_of satisfied filled meaning single joined operate map nth]; repeat split; try reflexivity.

(** The shapes of a member of a class. *)
Definition shapes t c : list alternative :=
  let is cs u := (cs, [Equal (Old t) u]) in
  match c with
  | Nothing => []
  | Class n => map (fun '(s, cs) => is cs (Make (App s) (map New (seq 0 (length cs))))) (productions n)
  | Many k d => [is [] (joined k []); is [d; c] (joined k [single k (New 0); New 1])]
  | Maybe d => [is [] (joined true []); is [d] (joined true [single true (New 0)])]
  | _ => only []
  end.

Lemma all_positions {X} (l : list X) x : map (fun i => nth i l x) (seq 0 (length l)) = l.
Proof. induction l; [easy|]. simpl. rewrite <- seq_shift, map_map. now f_equal. Qed.

Lemma shapes_sound v t c : has (meaning v t) c -> possible v (shapes t c).
Proof.
  destruct c as [| | | |n|k d|d]; try (intros _; now apply only_sound); [intros []%has_nothing|..].
  - intros (s & l & cs & E & _ & P & L)%has_class. apply (possible_map _ _ _ _ P). exists l. split; [exact L|].
    simpl. rewrite map_map, <- (Forall2_count _ _ _ L). simpl. now rewrite all_positions, E.
  - intros ([|a l] & E & All)%has_many; [left; exists []; simpl; now rewrite E|right; left].
    assert (has a d /\ has (Node (Collection k) l) (Many k d)) as [] by (rewrite has_collection; simpl in All; auto).
    taking [a; Node (Collection k) l]. rewrite E. destruct k; unfold join; simpl; now rewrite app_nil_r.
  - intros [E|(a & E & A)]%has_maybe; [left; exists []; simpl; now rewrite E|right; left]. taking [a]. now rewrite E.
Qed.

Definition split_variable x := shapes (Meta x) (range x).

Lemma split_variable_sound v x : typed v -> possible v (split_variable x).
Proof. intros V. apply shapes_sound, V. Qed.

(** The shapes of a variable that a constraint waits for, each with the constraint again. *)
Definition retrying x e := map (fun a : alternative => (fst a, snd a ++ [map_constraint Old e])) (split_variable x).

Lemma retrying_sound v x e : typed v -> satisfied (meaning v) e -> possible v (retrying x e).
Proof.
  intros (a & I & new & Classes & All)%(split_variable_sound v x)%Exists_exists E. apply (possible_map _ _ _ _ I).
  exists new. split; [exact Classes|]. rewrite all_of_iff in *. intros d [|[<-|[]]]%in_app_or; [auto|now destruct e].
Qed.

Fixpoint olds t := match t with Old t => [t] | New _ => [] | Make _ l => flat_map olds l end.
Fixpoint written new t :=
  match t with Old t => t | New i => nth i new (nil_of true) | Make o l => make o (map (written new) l) end.

Lemma written_sound v w new : typed w -> forall t,
  (forall u, In u (olds t) -> meaning v u = meaning w u) -> filled v (map (meaning w) new) t == meaning w (written new t).
Proof.
  intros W. fix IH 1. intros [t|i|o l] H; cbn [filled written].
  - rewrite H; [easy|now left].
  - now rewrite <- (map_nth (meaning w)).
  - rewrite (make_sound _ _ _ W). apply operate_equivalent. simpl in H. induction l as [|t l Rest]; constructor.
    + apply IH. intros u I. apply H, in_or_app. now left.
    + apply Rest. intros u I. apply H, in_or_app. now right.
Qed.


Lemma past_sound l : forall n, (n <= fold_right past n l)%positive /\
  forall x, In x (flat_map variables_of l) -> (serial x < fold_right past n l)%positive.
Proof.
  pose (P t := forall n, (n <= past t n)%positive /\ forall x, In x (variables_of t) -> (serial x < past t n)%positive).
  assert (All : forall l, (forall t, In t l -> P t) -> P (Op Dual l)).
  { clear. induction l as [|t l IH]; intros H n; [easy|]. simpl in *.
    destruct (IH (fun t I => H t (or_intror I)) n) as [L Rest], (H t (or_introl eq_refl) (fold_right past n l)) as [M First].
    simpl in *. split; [lia|]. intros x [?%First|?%Rest]%in_app_or; lia. }
  apply All. intros t _. induction t as [x|o r IH] using schema_induction; [|exact (All r IH)].
  intros n. simpl. split; [|intros ? [<-|[]]]; lia.
Qed.

(** The constraints of an alternative, over variables that are new to it and to the [others]. *)
Definition committed others (a : alternative) :=
  let used _ := flat_map olds (flat_map sides (snd a)) ++ others in
  let new := if is_nil (fst a) then [] else new_variables (fold_right past 1%positive (used tt)) (fst a) in
  map (map_constraint (written (map plain new))) (snd a).

Lemma committed_sound v others a : typed v -> applies v a -> exists w, typed w /\
  (forall t, In t others -> meaning w t = meaning v t) /\ forall e, In e (committed others a) -> satisfied (meaning w) e.
Proof.
  intros V (new & Classes & All). rewrite all_of_iff in All. unfold committed. set (used := _ ++ others).
  destruct (extend v _ _ V Classes (fold_right past 1%positive used)) as (w & W & Same & <-).
  assert (Used : forall t, In t used -> meaning w t = meaning v t).
  { intros t I. apply meaning_agree. intros x X. apply Same, past_sound, in_flat_map. eauto. }
  exists w. split; [exact W|]. split; [intros t I; apply Used, in_or_app; now right|].
  replace (if is_nil (fst a) then _ else _) with (new_variables (fold_right past 1%positive used) (fst a)) by now destruct (fst a).
  intros ? (e & <- & I)%in_map_iff. generalize (All e I). apply satisfied_map. intros t T.
  rewrite <- (written_sound v w _ W), map_map; [now rewrite (map_ext _ _ (fun x => plain_sound w x W))|].
  intros u U. symmetry. apply Used, in_or_app. left. apply in_flat_map. exists t. split; [apply in_flat_map; eauto|exact U].
Qed.
