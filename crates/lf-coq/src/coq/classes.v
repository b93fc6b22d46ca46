(** ** Classes, and the check that the tables of a grammar are right *)

Definition productions n := nth n production_table [].

(** What the [n] parts of a member may be, if it has [s] on top. *)
Definition arguments c s n : list (list class) :=
  match c with
  | Anything => [repeat Anything n]
  | Nothing => []
  | Numbers => match s with Number _ => [[]] | _ => [] end
  | Names stock => match stock, s with 0, Call => [[Numbers; Many false c]] | _, _ => [] end
  | Class m => if is_bag s then [] else map snd (filter (fun p => same_symbol (fst p) s) (productions m))
  | Many k d => if same_symbol (Collection k) s then [repeat d n] else []
  | Maybe d => if is_bag s then [[]; [d]] else []
  end.
Definition takes_names c stock := match c with Anything => true | Names s => Nat.eqb s stock | _ => false end.

Fixpoint belongs t c :=
  match t with
  | Name s _ => takes_names c s
  | Node s l => any (all2 belongs l) (arguments c s (length l))
  end.
Definition has t c := belongs t c = true.

Lemma has_node s l c : has (Node s l) c <-> exists cs, In cs (arguments c s (length l)) /\ Forall2 has l cs.
Proof. unfold has. simpl. rewrite any_iff. split; intros (cs & ? & ?%all2_iff); eauto. Qed.

Lemma has_anything t : has t Anything.
Proof.
  induction t as [|s l IH] using tree_induction; [easy|]. apply has_node. eexists. split; [now left|].
  now apply Forall2_repeat.
Qed.

Lemma has_nothing t : ~ has t Nothing.
Proof. now destruct t. Qed.

Lemma has_many t k c : has t (Many k c) <-> exists l, t = Node (Collection k) l /\ forall a, In a l -> has a c.
Proof.
  split.
  - destruct t as [|s l]; [easy|]. intros (cs & I & H)%has_node. cbn [arguments] in I.
    destruct (same_symbol _ s) eqn:E; [|easy]. apply same_symbol_eq in E as <-. destruct I as [<-|[]].
    exists l. split; [easy|]. now apply Forall2_repeat.
  - intros (l & -> & H). apply has_node. cbn [arguments]. rewrite same_symbol_refl.
    eexists. split; [now left|now apply Forall2_repeat].
Qed.

Lemma has_collection k l c : has (Node (Collection k) l) (Many k c) <-> forall a, In a l -> has a c.
Proof. rewrite has_many. split; [now intros (? & [= <-] & ?)|eauto]. Qed.

Lemma has_members t k c a : has t (Many k c) -> In a (members_of k t) -> has a c.
Proof. intros (l & -> & H)%has_many. rewrite members_collection. apply H. Qed.

Lemma has_maybe t c : has t (Maybe c) <-> t = empty \/ exists a, t = Node Bag [a] /\ has a c.
Proof.
  split.
  - destruct t as [|[[]| | | | | | |] l]; try easy.
    intros (cs & [<-|[<-|[]]] & H)%has_node; inversion_clear H as [|? ? ? ? ? Rest]; [now left|].
    inversion Rest. eauto.
  - intros [->|(a & -> & H)]; [easy|]. apply has_node. exists [c]. simpl. auto.
Qed.

Lemma has_class t n : has t (Class n) <->
  exists s l cs, t = Node s l /\ is_bag s = false /\ In (s, cs) (productions n) /\ Forall2 has l cs.
Proof.
  split.
  - destruct t as [|s l]; [easy|]. intros (cs & I & H)%has_node. simpl in I. destruct (is_bag s) eqn:B; [easy|].
    apply in_map_iff in I as ([h ?] & <- & [I <-%same_symbol_eq]%filter_In). now exists h, l, l0.
  - intros (s & l & cs & -> & B & I & H). apply has_node. exists cs. split; [|exact H]. simpl. rewrite B.
    apply (in_map snd _ (s, cs)), filter_In. auto using same_symbol_refl.
Qed.

Lemma has_numbers t : has t Numbers -> exists n, t = Node (Number n) [].
Proof. destruct t as [|[] [|]]; try easy. eauto. Qed.

Lemma has_names t s : has t (Names s) -> (exists n, t = Name s n) \/
  s = 0 /\ exists f l, t = Node Call [Node (Number f) []; Node Row l] /\ forall a, In a l -> has a (Names 0).
Proof.
  destruct t as [z n|h l]; [intros ->%Nat.eqb_eq; eauto|]. destruct s; [|easy]. destruct h; try easy.
  intros (cs & [<-|[]] & H)%has_node. right. split; [easy|].
  inversion_clear H as [|? ? ? ? Head Rest]. inversion_clear Rest as [|? ? ? ? Terms Last]. inversion Last.
  apply has_numbers in Head as [f ->]. apply has_many in Terms as (r & -> & ?). eauto.
Qed.

Lemma has_equivalent a : forall b c, a == b -> has a c -> has b c.
Proof.
  induction a as [|s l IH] using tree_induction; intros b c; [now intros ->%name_inv|].
  intros (r & -> & E)%node_inv. destruct (is_bag s) eqn:B.
  - destruct s as [[]| | | | | | |]; try easy. destruct c as [| | |[]| |k c|c]; try easy; [auto using has_anything|..].
    + intros (? & [= <- <-] & H)%has_many. apply has_collection.
      intros b (a & I & ?)%(alike_in _ _ _ _ (symmetry E)). apply (IH a); now auto.
    + intros [[= ->]|(a & [= ->] & H)]%has_maybe; [now apply symmetry, alike_nil in E as ->|].
      destruct r as [|b [|]]; try discriminate (alike_length _ _ _ E). apply has_maybe. right. exists b.
      split; [easy|]. apply (IH a); [now left|exact (alike_cancel _ _ _ [] [] E)|exact H].
  - intros (cs & I & H)%has_node. apply has_node. exists cs. rewrite <- (alike_length _ _ _ E). split; [exact I|].
    apply in_order in E. clear I. revert cs H. induction E; inversion 1; constructor; simpl in *; eauto.
Qed.

Fixpoint same_class c d :=
  match c, d with
  | Anything, Anything | Nothing, Nothing | Numbers, Numbers => true
  | Names n, Names m | Class n, Class m => Nat.eqb n m
  | Many k c, Many j d => Bool.eqb k j &&& same_class c d
  | Maybe c, Maybe d => same_class c d
  | _, _ => false
  end.

Lemma same_class_iff c : forall d, same_class c d = true <-> c = d.
Proof.
  split; [revert d|intros <-; induction c; simpl; rewrite ?eqb_reflx; auto using Nat.eqb_refl].
  induction c; intros []; try easy; simpl; [now intros ->%Nat.eqb_eq..| |now intros ->%IHc].
  now intros [->%eqb_prop ->%IHc]%both.
Qed.

Definition is_nothing c := match c with Nothing => true | _ => false end.
Definition all_classes := seq 0 (length production_table).

(** A class with all that is in both. *)
Fixpoint meet c d :=
  match c, d with
  | Anything, _ | _, Nothing => d
  | Class n, Class m => nth m (nth n meet_table []) Nothing
  | Many k c, Many _ d => Many k (meet c d)
  | _, _ => c
  end.
Fixpoint included c d :=
  match c, d with
  | _, Anything | Nothing, _ => true
  | Class n, Class m => Nat.eqb n m ||| same_class (meet c d) c
  | Many k c, Many j d => Bool.eqb k j &&& included c d
  | Maybe c, Maybe d | Maybe c, Many true d => included c d
  | _, _ => same_class c d
  end.
Definition dual_class c := match c with Class n => nth n dual_table Anything | _ => Anything end.

Definition produces c s cs :=
  any is_nothing cs ||| any (all2 included cs) (arguments c s (length cs)).
Fixpoint meet_all cs ds := match cs, ds with c :: cs, d :: ds => meet c d :: meet_all cs ds | _, _ => [] end.

(** A variable needs a value, so one of a class without a sample may stand for anything. *)
Definition inhabited c := match c with Nothing => false | Class n => n <? length sample_table | _ => true end.
Definition sample c :=
  match c with
  | Numbers => Node (Number 0) []
  | Names s => Name s 0
  | Class n => nth n sample_table empty
  | Many k _ => Node (Collection k) []
  | _ => empty
  end.

Definition each_production (f : nat -> symbol -> list class -> bool) :=
  every (fun n => every (fun p => f n (fst p) (snd p)) (productions n)) all_classes.

Lemma each_production_sound f : each_production f = true -> forall n s cs, In (s, cs) (productions n) ->
  In n all_classes /\ f n s cs = true.
Proof.
  intros H n s cs I. assert (N : In n all_classes); [|exact (conj N (every_true _ _ (every_true _ _ H n N) _ I))].
  apply in_seq. destruct (le_lt_dec (length production_table) n); [|lia].
  unfold productions in I. now rewrite nth_overflow in I.
Qed.

Lemma inclusions_checked :
  each_production (fun n s cs => every (fun m =>
    negb (included (Class n) (Class m)) ||| produces (Class m) s cs) all_classes) = true /\
  every (fun row => length row <=? length production_table) meet_table = true.
Proof. now vm_compute. Qed.

Lemma meets_checked :
  each_production (fun n s cs => each_production (fun m t ds =>
    negb (same_symbol s t) ||| produces (meet (Class n) (Class m)) s (meet_all cs ds))) = true.
Proof. now vm_compute. Qed.

Lemma duals_checked :
  each_production (fun n s cs =>
    produces (dual_class (Class n)) (opposite s) (if is_compound s then map dual_class cs else cs)) = true.
Proof. now vm_compute. Qed.

Lemma samples_checked : every (fun n => belongs (sample (Class n)) (Class n)) (seq 0 (length sample_table)) = true.
Proof. now vm_compute. Qed.

Opaque production_table meet_table dual_table sample_table.

Lemma has_sample c : inhabited c = true -> has (sample c) c.
Proof.
  destruct c as [| | |s|n|[] c|c]; try easy; [intros _; apply Nat.eqb_refl|].
  intros L%Nat.ltb_lt. apply (every_true _ _ samples_checked), in_seq. lia.
Qed.

Lemma produces_step c s l cs : (forall a, In a l -> forall c d, included c d = true -> has a c -> has a d) ->
  produces c s cs = true -> Forall2 has l cs -> has (Node s l) c.
Proof.
  intros IH [(d & I & N)%any_true|(ds & I & E%all2_iff)%any_true]%either H.
  - destruct d; try easy. exfalso. clear IH. induction H; [easy|]. destruct I as [->|]; [now apply (has_nothing x)|auto].
  - apply has_node. exists ds. rewrite (Forall2_count _ _ _ H). split; [exact I|]. clear I.
    revert ds E. induction H; inversion 1; constructor; simpl in *; eauto.
Qed.

Lemma included_sound t : forall c d, included c d = true -> has t c -> has t d.
Proof.
  induction t as [z i|s l IH] using tree_induction; intros c d I H.
  { destruct c, d; try easy; now apply same_class_iff in I as <-. }
  destruct c as [| | |z|n|k c|c], d as [| | |y|m|j d|d]; try easy; try apply has_anything.
  - now apply same_class_iff in I as <-.
  - pose proof I as [<-%Nat.eqb_eq|M%same_class_iff]%either; [exact H|].
    apply has_class in H as (? & ? & cs & [= <- <-] & _ & P & H). apply (produces_step _ _ _ cs IH); [|exact H].
    destruct (each_production_sound _ (proj1 inclusions_checked) _ _ _ P) as [_ All].
    enough (In m all_classes) as K%(every_true _ _ All) by now rewrite I in K. apply in_seq. simpl in M.
    destruct (nth_in_or_default n meet_table []) as [R|R]; [|rewrite R in M; now destruct m].
    apply (every_true _ _ (proj2 inclusions_checked)), Nat.leb_le in R.
    destruct (le_lt_dec (length production_table) m); [|lia]. now rewrite nth_overflow in M by lia.
  - apply both in I as [<-%eqb_prop I]. apply has_many in H as (? & [= -> <-] & H). apply has_collection. eauto.
  - destruct j; [|easy]. apply has_maybe in H as [[= -> ->]|(a & [= -> ->] & H)]; [easy|].
    apply has_collection. intros ? [<-|[]]. exact (IH a (or_introl eq_refl) c d I H).
  - apply has_maybe in H as [[= -> ->]|(a & [= -> ->] & H)]; [easy|]. apply has_maybe. right. exists a.
    split; [easy|]. exact (IH a (or_introl eq_refl) c d I H).
Qed.

Lemma produces_sound c s l cs : produces c s cs = true -> Forall2 has l cs -> has (Node s l) c.
Proof. apply produces_step. intros a _. apply included_sound. Qed.

Lemma meet_sound t : forall c d, has t c -> has t d -> has t (meet c d).
Proof.
  induction t as [z i|s l IH] using tree_induction; intros c d C D; [now destruct c, d|].
  destruct c as [| | |z|n|k c|c], d as [| | |y|m|j d|d]; try assumption.
  - apply has_class in C as (? & ? & cs & [= <- <-] & _ & P & C), D as (? & ? & ds & [= <- <-] & _ & Q & D).
    destruct (each_production_sound _ meets_checked _ _ _ P) as [_ All].
    destruct (each_production_sound _ All _ _ _ Q) as [_ Meets]. rewrite same_symbol_refl in Meets.
    apply (produces_sound _ _ _ _ Meets). clear - IH C D.
    revert ds D. induction C; inversion 1; constructor; simpl in *; eauto.
  - apply has_many in C as (? & [= -> <-] & C), D as (? & [= -> <-] & D). apply has_collection. auto.
Qed.

Lemma dual_class_sound t : forall c, has t c -> has (mirror t) (dual_class c).
Proof.
  induction t as [z i|s l IH] using tree_induction; intros [] H; try apply has_anything; [easy|].
  apply has_class in H as (? & ? & cs & [= <- <-] & _ & P & H).
  destruct (each_production_sound _ duals_checked _ _ _ P) as [_ Dual]. apply (produces_sound _ _ _ _ Dual).
  destruct (is_compound s); [|exact H]. apply Forall2_map, (Forall2_weaken _ _ _ _ H). auto.
Qed.

(** A class with all that is in [c] once it stands under a unary connective. *)
Definition class_under p c :=
  match arguments c (Connective p) 1 with [] => Nothing | [[d]] => d | _ => Anything end.

Lemma class_under_sound p c a : has (Node (Connective p) [a]) c -> has a (class_under p c).
Proof.
  intros (cs & I & H)%has_node. unfold class_under. simpl length in I.
  destruct (arguments _ _ _) as [|[|d [|]] [|]]; try apply has_anything; [easy|].
  destruct I as [<-|[]]. now inversion H.
Qed.

(** No member of such a class is its own dual. *)
Definition never_own_dual c :=
  match c with
  | Class n =>
      every (fun '(s, cs) => negb (same_symbol (opposite s) s) ||| is_compound s &&& any (fun d => included d c) cs)
        (productions n)
  | _ => false
  end.

Lemma never_own_dual_sound c t : never_own_dual c = true -> has t c -> ~ mirror t == t.
Proof.
  destruct c; try easy. intros N. induction t as [|s l IH] using tree_induction; [easy|].
  intros (? & ? & cs & [= <- <-] & B & P%(every_true _ _ N) & H)%has_class [E Parts]%equivalent_iff.
  rewrite E in *. rewrite same_symbol_refl in P. apply both in P as [C (d & I & D)%any_true].
  rewrite C, B in Parts. apply in_order in Parts. clear - IH H Parts I D.
  induction H as [|a ? l ? A]; [easy|]. inversion_clear Parts. simpl in *.
  destruct I as [->|I]; [|eauto]. apply (IH a); eauto using included_sound.
Qed.
