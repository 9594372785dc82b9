// `Core::getPluginInstance('Users')` returns a `UsersPlugin`, which no declared type can say.

/** @type {import('phaint/plugin').Plugin} */
module.exports = ({ joinAll, stringsOf }) => ({
  amendments: {
    'Core::getPluginInstance': {
      result(call) {
        // If the name is a parameter of the calling function, this asks for it at each of that function's calls.
        call.runsByName(call.arg(0));
        const names = stringsOf(call.arg(0));
        return names.length > 0 ? joinAll(names.map((name) => call.instance(`${name}Plugin`))) : undefined;
      },
    },
  },
});
