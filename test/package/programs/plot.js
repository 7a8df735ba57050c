import { plotConfusionMatrix } from 'fitkit/plot';

const picture = plotConfusionMatrix(['cat', 'dog', 'dog'], ['cat', 'dog', 'cat']);
console.log(JSON.stringify(typeof picture === 'string' ? picture : { tag: picture.localName }));
