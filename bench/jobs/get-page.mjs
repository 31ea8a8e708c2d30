let total = 0;
for (let count = 0; count < 1000; count++) total += (await (await fetch(process.argv[2])).text()).length;
console.log(total);
