/** Builds Langium's two trees, the concrete and the abstract, as the parser goes. */
import {
  AstUtils,
  CompositeCstNodeImpl,
  CstUtils,
  LeafCstNodeImpl,
  RootCstNodeImpl,
  type AstNode,
  type CstNode,
  type GenericAstNode,
  type GrammarAST,
  type LangiumCoreServices,
  type Mutable,
} from 'langium';
import type { LexedToken } from './lexer.js';
import type { TargetProperty, TokenState } from './states.js';

/** A node that is still being read. */
interface OpenNode {
  node: Mutable<AstNode>;
  readonly syntax: CompositeCstNodeImpl;
  /** The nodes on the longest way down from this one. */
  height: number;
}

export class TreeBuilder {
  private readonly root: RootCstNodeImpl;
  private readonly openNodes: OpenNode[] = [];
  private nextComment = 0;

  constructor(
    private readonly services: LangiumCoreServices,
    text: string,
    private readonly comments: readonly LexedToken[],
    type: string,
  ) {
    this.root = new RootCstNodeImpl(text);
    this.root.root = this.root;
    this.openNodes.push(openNode(type, this.root));
  }

  get current(): OpenNode {
    return this.openNodes[this.openNodes.length - 1];
  }

  get depth(): number {
    return this.openNodes.length;
  }

  /** Starts a child node, whose first token is at `offset`. It knows its parent at once, for completion's sake. */
  open(type: string, element: GrammarAST.AbstractElement, target: TargetProperty, offset: number): void {
    const parent = this.current.node;
    const documentation = this.placeComments(offset);
    const syntax = this.composite(element);
    this.current.syntax.content.push(syntax);
    this.openNodes.push(openNode(type, syntax));
    this.current.node.$container = parent;
    this.current.node.$containerProperty = target.feature;
    if (documentation) Object.assign(this.current.node, { $comment: documentation });
  }

  /** Ends the child node and stores it in its parent. One that took no token is dropped. */
  close(target: TargetProperty): void {
    const child = this.openNodes.pop()!;
    if (child.syntax.content.length === 0) this.current.syntax.content.pop();
    else this.adopt(child, target);
  }

  /** Makes what has been read of the current node the first child of a new one, as `a` is of `a + b`. */
  wrap(type: string, action: GrammarAST.Action): void {
    const outer = this.current;
    const inner = { ...outer, syntax: this.composite(action) };
    for (const part of outer.syntax.content) inner.syntax.content.push(part);
    inner.node.$cstNode = inner.syntax;
    inner.syntax.astNode = inner.node;
    outer.syntax.content.length = 0;
    outer.syntax.content.push(inner.syntax);
    Object.assign(outer, openNode(type, outer.syntax));
    this.adopt(inner, { feature: action.feature!, operator: '=', isReference: false });
  }

  take(token: LexedToken, { element, target }: TokenState): void {
    this.placeComments(token.startOffset);
    const leaf = this.leaf(token, element);
    if (!target) return;
    const { Linker } = this.services.references;
    const { node } = this.current;
    const value = target.isReference ? Linker.buildReference(node, target.feature, leaf, token.payload) : token.payload;
    this.store(target, value);
  }

  finish(): AstNode {
    this.placeComments(Infinity);
    AstUtils.assignMandatoryProperties(this.services.shared.AstReflection, this.current.node);
    return this.current.node;
  }

  private adopt({ node, height }: OpenNode, target: TargetProperty): void {
    AstUtils.assignMandatoryProperties(this.services.shared.AstReflection, node);
    node.$container = this.current.node;
    node.$containerProperty = target.feature;
    node.$containerIndex = this.store(target, node);
    this.current.height = Math.max(this.current.height, height + 1);
  }

  /** Gives the value's index, if it went in a list. */
  private store({ feature, operator }: TargetProperty, value: unknown): number | undefined {
    const node = this.current.node as GenericAstNode;
    if (operator === '+=') return ((node[feature] ??= []) as unknown[]).push(value) - 1;
    node[feature] = operator === '?=' ? true : value;
    return undefined;
  }

  /** Puts the comments before `offset` in the tree, and gives the last of them that is documentation. */
  private placeComments(offset: number): string | undefined {
    let documentation: string | undefined;
    while (this.nextComment < this.comments.length && this.comments[this.nextComment].startOffset < offset) {
      const comment = this.comments[this.nextComment++];
      this.leaf(comment);
      if (comment.image.startsWith('/**')) documentation = comment.image;
    }
    return documentation;
  }

  private leaf(token: LexedToken, element?: GrammarAST.AbstractElement): CstNode {
    const range = CstUtils.tokenToRange(token);
    const leaf = new LeafCstNodeImpl(token.startOffset, token.image.length, range, token.tokenType, !element);
    leaf.grammarSource = element;
    leaf.root = this.root;
    this.current.syntax.content.push(leaf);
    return leaf;
  }

  private composite(element: GrammarAST.AbstractElement): CompositeCstNodeImpl {
    const syntax = new CompositeCstNodeImpl();
    syntax.grammarSource = element;
    syntax.root = this.root;
    return syntax;
  }
}

function openNode(type: string, syntax: CompositeCstNodeImpl): OpenNode {
  const node = { $type: type, $cstNode: syntax };
  syntax.astNode = node;
  return { node, syntax, height: 1 };
}
