import { connectSpark } from 'fitkit/spark';

connectSpark({ sparkHome: 'none' }).catch(({ code, message }) => {
  console.log(JSON.stringify({ code, message }));
});
