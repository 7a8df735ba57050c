// Hides the `@internal` members of declarations. The compiler's `stripInternal` would leave no trace of
// them: a user's subclass could then replace one unawares, and any object would pass for an `Engine`.
// So a class keeps the name as a private member, and an interface keeps it without its type.
import ts from 'typescript';

const { factory, ModifierFlags, SyntaxKind } = ts;

const has = (member, flag) => (ts.getCombinedModifierFlags(member) & flag) !== 0;
const isInternal = (member) =>
  ts.getJSDocTags(member).some((tag) => tag.tagName.text === 'internal');

const isSameMember = (one, other) =>
  one.name?.getText() === other.name?.getText() &&
  has(one, ModifierFlags.Static) === has(other, ModifierFlags.Static);

/** The members of all the classes that a class extends. */
function inheritedBy(declaration, checker) {
  const clause = declaration.heritageClauses?.find(
    ({ token }) => token === SyntaxKind.ExtendsKeyword,
  );
  const base = clause && checker.getTypeAtLocation(clause.types[0]).symbol?.valueDeclaration;
  return base && ts.isClassDeclaration(base)
    ? [...base.members, ...inheritedBy(base, checker)]
    : [];
}

function hideConstructor(member) {
  const access = has(member, ModifierFlags.Protected) ? 'Protected' : 'Private';
  const modifiers = factory.createModifiersFromModifierFlags(ModifierFlags[access]);
  return factory.createConstructorDeclaration(modifiers, []);
}

/** What stands for a member of a class, if anything does. */
function hideInClass(member, checker) {
  if (!member.name) return isInternal(member) ? hideConstructor(member) : member;
  const { parent } = member;
  const earlier = [
    ...inheritedBy(parent, checker),
    ...parent.members.slice(0, parent.members.indexOf(member)),
  ].filter((other) => isSameMember(member, other));
  const overridesInternal = has(member, ModifierFlags.Protected) && earlier.some(isInternal);
  if (!isInternal(member) && !overridesInternal) return member;
  // A private name can be declared only once, and users cannot name our symbols.
  if (earlier.length > 0 || ts.isComputedPropertyName(member.name)) return undefined;
  const place = has(member, ModifierFlags.Static) ? ModifierFlags.Static : ModifierFlags.None;
  const modifiers = factory.createModifiersFromModifierFlags(ModifierFlags.Private | place);
  return factory.createPropertyDeclaration(modifiers, member.name.text);
}

function hideInInterface({ name, questionToken }) {
  const modifiers = factory.createModifiersFromModifierFlags(ModifierFlags.Readonly);
  const unknown = factory.createKeywordTypeNode(SyntaxKind.UnknownKeyword);
  const stub = factory.createPropertySignature(modifiers, name, questionToken, unknown);
  const comment = '* Not for use outside fitkit. ';
  return ts.addSyntheticLeadingComment(
    ts.setEmitFlags(stub, ts.EmitFlags.NoNestedComments),
    SyntaxKind.MultiLineCommentTrivia,
    comment,
    true,
  );
}

/** A transformer of declaration files. */
export const hideInternals = (checker) => (context) => (file) => {
  const visit = (node) => {
    if (ts.isClassElement(node) && ts.isClassDeclaration(node.parent)) {
      return hideInClass(node, checker);
    }
    if (ts.isTypeElement(node) && isInternal(node)) return hideInInterface(node);
    return ts.visitEachChild(node, visit, context);
  };
  return visit(file);
};
