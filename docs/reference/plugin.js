// Arranges TypeDoc's reference: exports by topic, setters apart, and no word of inner base classes.
import { Comment, CommentTag, Converter, ReflectionKind } from 'typedoc';

/** The topics, in the order in which they are shown, and the folders of src/ that each has. */
const TOPICS = {
  'Estimators and pipelines': ['estimator', 'registry', 'base', 'engine'],
  Data: ['data', 'formats', 'reading', 'storage'],
  Features: ['preprocessing', 'text', 'tables'],
  'Linear models and optimisers': ['linear', 'optimization'],
  'Trees and forests': ['trees'],
  Neighbours: ['neighbors'],
  Clustering: ['cluster'],
  Recommendations: ['recommendation'],
  'Components and topics': ['decomposition', 'linalg'],
  'Model selection': ['selection'],
  Metrics: ['metrics'],
  Distances: ['distance'],
  Statistics: ['analysis', 'statistics'],
};

/** Options and other types follow all the topics, so that classes and functions stand out. */
const TYPES = ReflectionKind.Interface | ReflectionKind.TypeAlias;
const typesOf = (topic) => `Types: ${topic.toLowerCase()}`;

function addTag(reflection, tag, text, part = { kind: 'text' }) {
  reflection.comment ??= new Comment();
  reflection.comment.blockTags.push(new CommentTag(tag, [{ ...part, text }]));
}

function addTopic(reflection, { project, logger }) {
  const target = reflection.isReference() ? reflection.getTargetReflectionDeep() : reflection;
  const { packagePath } = project.getSymbolIdFromReflection(target);
  const [, folder] = packagePath.split('/');
  const topic = Object.keys(TOPICS).find((name) => TOPICS[name].includes(folder));
  if (topic) addTag(reflection, '@category', target.kindOf(TYPES) ? typesOf(topic) : topic);
  else logger.warn(`docs/reference/plugin.js has no topic for ${packagePath}.`);
}

/** A constructor's signature may have an inner alias in the place of the type of its options. */
function linkOptions(type) {
  const target = type.parent.getChildByName([`${type.name}Options`]);
  if (target) addTag(type, '@see', target.name, { kind: 'inline-tag', tag: '@link', target });
}

function arrange(context) {
  const { project } = context;
  for (const child of project.getChildByName(['fitkit']).children) addTopic(child, context);
  project.getReflectionsByKind(ReflectionKind.Class).forEach(linkOptions);
  for (const member of project.getReflectionsByKind(ReflectionKind.ClassMember)) {
    if (/^set[A-Z]/.test(member.name)) addTag(member, '@group', 'Setters');
  }
}

/** A class shows all that it inherits, so a base that is not exported need not be named. */
function hideInnerBases({ project }) {
  for (const reflection of Object.values(project.reflections)) {
    for (const key of ['inheritedFrom', 'overwrites']) {
      if (!reflection[key]?.reflection) delete reflection[key];
    }
    if (reflection.kindOf(ReflectionKind.Class) && !reflection.extendedTypes?.[0].reflection) {
      delete reflection.extendedTypes;
      delete reflection.typeHierarchy;
    }
  }
}

export function load(application) {
  application.converter.on(Converter.EVENT_RESOLVE_BEGIN, arrange);
  application.converter.on(Converter.EVENT_END, hideInnerBases);
  application.on('bootstrapEnd', () => {
    const topics = Object.keys(TOPICS);
    application.options.setValue('categoryOrder', [...topics, ...topics.map(typesOf)]);
  });
}
