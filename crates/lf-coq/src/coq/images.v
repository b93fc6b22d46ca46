(** ** Which trees are translations *)

Definition image_of {X} (f : X -> tree) (P : X -> Prop) t := exists a, t = f a /\ P a.
Definition is_image {X} (A : tree -> Prop) (f : X -> tree) P := forall t, A t <-> image_of f P t.
Definition reads {X} c (f : X -> tree) P := is_image (fun t => has t c) f P.
Definition whatever {X} (_ : X) := True.
Definition gathered k (A : tree -> Prop) t := exists l, t = Node (Collection k) l /\ forall a, In a l -> A a.

Section Images.
Context {X} {f : X -> tree}.

Lemma own_image P : is_image (image_of f P) f P.
Proof. easy. Qed.

Lemma into {A P} : is_image A f P -> forall a, P a -> A (f a).
Proof. intros H a ?. apply H. now exists a. Qed.

Lemma out_of {A P} : is_image A f P -> forall t, A t -> exists a, t = f a /\ P a.
Proof. intros H t. apply H. Qed.

Lemma image_list k {A P} : is_image A f P -> is_image (gathered k A) (collected k f) (Forall P).
Proof.
  intros H t. split.
  - intros (l & -> & All%Forall_forall). induction All as [|? l (a & -> & ?)%H _ (r & [= ->] & ?)]; [exists []|exists (a :: r)]; auto.
  - intros (l & -> & All). eexists. split; [reflexivity|]. now apply Forall_forall, Forall_map, (Forall_impl _ (into H)).
Qed.

Lemma image_any_list k {A} : is_image A f whatever -> is_image (gathered k A) (collected k f) whatever.
Proof. intros H t. rewrite (image_list k H t). split; intros (l & ? & _); exists l; now rewrite ?Forall_forall. Qed.

Lemma reads_list k {c P} : reads c f P -> reads (Many k c) (collected k f) (Forall P).
Proof. intros H t. rewrite has_many. exact (image_list k H t). Qed.

Lemma reads_any_list k {c} : reads c f whatever -> reads (Many k c) (collected k f) whatever.
Proof. intros H t. rewrite has_many. exact (image_any_list k H t). Qed.

Lemma reads_option {c} : reads c f whatever -> reads (Maybe c) (optional f) whatever.
Proof.
  intros H t. rewrite has_maybe. split.
  - intros [->|(? & -> & (a & -> & _)%H)]; [now exists None|now exists (Some a)].
  - intros ([a|] & -> & _); [right; exists (f a); split; [easy|now apply (into H)]|now left].
Qed.
End Images.

Lemma reads_nothing : reads Nothing number (fun _ => False).
Proof. split; [intros []%has_nothing|now intros (? & _ & [])]. Qed.

Lemma reads_number : reads Numbers number whatever.
Proof. split; [intros [n ->]%has_numbers; now exists n|now intros (n & -> & _)]. Qed.

Lemma reads_name s : reads (Names (S s)) (Name (S s)) whatever.
Proof. split; [intros [[n ->]|[[=] _]]%has_names; now exists n|intros (n & -> & _); apply Nat.eqb_refl]. Qed.

Lemma reads_count : reads counts counted whatever.
Proof.
  split.
  - intros (l & -> & All)%has_many. exists (length l). split; [|easy]. unfold counted. rewrite <- map_constant, <- (map_id l) at 1.
    f_equal. apply map_ext_in. intros a ([|z] & -> & Z)%All%has_many; [easy|]. now destruct (has_nothing z (Z z (or_introl eq_refl))).
  - intros (n & -> & _). apply has_collection. now intros a ->%repeat_spec.
Qed.

(** Some classes that refer to each other: the number of each, a class that is known to be part of it,
    and what is said to be its members. *)
Section Classes.
Context (family : list (nat * class * (tree -> Prop))).

Definition said n := option_map snd (find (fun row => fst (fst row) =? n) family).
Definition said_of c : tree -> Prop :=
  match c with
  | Class n => match said n with Some A => A | None => fun t => has t c end
  | Many k (Class n) => match said n with Some A => gathered k A | None => fun t => has t c end
  | _ => fun t => has t c
  end.
Definition own_productions n known := filter (fun p => negb (is_bag (fst p) ||| produces known (fst p) (snd p))) (productions n).

Fixpoint for_all_parts cs (P : list tree -> Prop) :=
  match cs with [] => P [] | c :: cs => forall a, said_of c a -> for_all_parts cs (fun l => P (a :: l)) end.
Definition produced n known t := has t known \/
  exists s l cs, t = Node s l /\ In (s, cs) (own_productions n known) /\ Forall2 (fun a c => said_of c a) l cs.

Lemma by_production n known k t l : match nth_error (own_productions n known) k with
  | Some (s, cs) => Forall2 (fun a c => said_of c a) l cs -> t = Node s l -> produced n known t
  | None => True
  end.
Proof. destruct (nth_error _ k) as [[s cs]|] eqn:E; [|easy]. right. exists s, l, cs. eauto using nth_error_In. Qed.

Definition is_described '((n, known, A) : nat * class * (tree -> Prop)) :=
  included known (Class n) = true /\ (forall t, A t -> produced n known t) /\ (forall t, has t known -> A t) /\
  all_of (fun p => for_all_parts (snd p) (fun l => A (Node (fst p) l))) (own_productions n known).

Lemma described : all_of is_described family -> forall c t, has t c <-> said_of c t.
Proof.
  rewrite all_of_iff. intros All c t. remember (size_of t) as m eqn:E. revert t c E. induction m as [m IH] using lt_wf_ind. intros t c ->.
  assert (Part : forall s l a c, t = Node s l -> In a l -> has a c <-> said_of c a).
  { intros s l a d -> I%size_part. apply (IH (size_of a)); [simpl; lia|easy]. }
  destruct c as [| | | |n|k [| | | |n| |]|]; try easy; cbn [said_of]; destruct (said n) as [A|] eqn:Said; try easy.
  2: { rewrite has_many. split; intros (l & E & H); exists l; (split; [exact E|]); intros a I;
      generalize (Part _ _ a (Class n) E I); cbn [said_of]; rewrite Said; intros P; now apply P, H. }
  unfold said in Said. destruct (find _ _) as [[[? known] ?]|] eqn:F; [injection Said as ->|easy].
  apply find_some in F as [(Known & Down & Old & New)%All E%Nat.eqb_eq]. simpl in E. subst. rewrite all_of_iff in New. split.
  - intros (s & l & cs & E & B & P & H)%has_class. destruct (produces known s cs) eqn:K; [subst; exact (Old _ (produces_sound _ _ _ _ K H))|].
    assert (Parts : Forall2 (fun a c => said_of c a) l cs) by (apply (Forall2_weaken _ _ _ _ H); intros a c I _; now apply (Part _ _ a c E I)).
    assert (Each : for_all_parts cs (fun l => A (Node s l))) by (apply (New (s, cs)), filter_In; simpl; now rewrite B, K).
    subst t. pattern l. revert Each. generalize (fun l => A (Node s l)). clear - Parts. induction Parts; simpl; intros P Each; [easy|].
    apply (IHParts (fun l => P (x :: l))). auto.
  - intros [H|(s & l & cs & E & [P B]%filter_In & H)]%Down; [exact (included_sound _ _ _ Known H)|]. apply has_class. exists s, l, cs.
    repeat split; try assumption; [simpl in B; now destruct (is_bag s)|]. apply (Forall2_weaken _ _ _ _ H). intros a c I _. apply (Part _ _ a c E I).
Qed.
End Classes.
