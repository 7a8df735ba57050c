import { expressionDistance, ExpressionFeatures } from 'fitkit/expression';

const step = new ExpressionFeatures({ features: { bmi: 'kg / m^2' }, inputNames: ['kg', 'm'] });
const loaded = ExpressionFeatures.fromJSON(JSON.stringify(step.fit([[80, 2]])));
const [row] = loaded.transform([[80, 2]]).to2DArray();
const distance = expressionDistance('abs(a - b)^3').distance([0, 0], [1, 2]);
console.log(JSON.stringify({ row, distance }));
