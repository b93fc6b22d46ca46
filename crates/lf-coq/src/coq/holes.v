(** ** A context with a hole is a row of layers *)

Definition select (l : list tree) := map (fun i => nth i l empty).
Fixpoint along p l t :=
  match p with
  | Gap => t
  | InForm f before after p => Node (Form f) (select l before ++ along p l t :: select l after)
  | InCollection k before after p => join k (select l before ++ Node (Collection k) [along p l t] :: select l after)
  end.
Definition layer_path n := nth n layer_table Gap.
Definition surround layer t := match layer with Node (Layer n) l => along (layer_path n) l t | _ => t end.
Definition fill_in context t := fold_right surround t (members_of false context).

Lemma surround_equivalent x y a b : x == y -> a == b -> surround x a == surround y b.
Proof.
  destruct x as [|s l]; [now intros ->%name_inv|]. intros (r & -> & H)%node_inv E. destruct s; try exact E.
  apply in_order in H. assert (forall is, Forall2 equivalent (select l is) (select r is)).
  { intros is. apply Forall2_both. intros i _. now apply Forall2_nth. }
  simpl. induction (layer_path n); [exact E|apply node_equivalent|apply join_equivalent];
    apply Forall2_app; auto using node_equivalent.
Qed.

Lemma fill_in_equivalent x y a b : x == y -> a == b -> fill_in x a == fill_in y b.
Proof. unfold fill_in. intros H%(members_alike false)%in_order E. induction H; simpl; auto using surround_equivalent. Qed.

Lemma surround_injective x a b : surround x a == surround x b -> a == b.
Proof.
  destruct x as [|[] l]; try easy. simpl. induction (layer_path n) as [|f ? ? p IH|k ? ? p IH]; [easy|..]; intros H%node_iff.
  - exact (IH (alike_cancel _ _ _ _ _ H)).
  - rewrite !flat_map_app in H. cbn [flat_map] in H. rewrite !members_collection in H. exact (IH (alike_cancel _ _ _ _ _ H)).
Qed.
